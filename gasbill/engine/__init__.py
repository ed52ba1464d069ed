"""Pure steps: the adjustment, the rates, the lines of a bill and its total."""
