# Up to this reading month, a month that its year's file does not list had no subsidy.
format: 1
subsidies_known_through: 2027-03
