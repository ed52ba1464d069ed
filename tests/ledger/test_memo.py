from gasbill.ledger.run.memo import Memo


def test_a_row_finds_only_the_value_under_all_of_its_parts():
    memo = Memo(10)
    memo.put(["general", "29"], 6392)
    plans, usages = ["general", "heating", "general"], ["29", "29", "30"]
    assert memo.find([plans, usages]) == ([6392, None, None], [1, 2])


def test_keys_of_different_lengths_do_not_meet():
    memo = Memo(10)
    memo.put(["1200", "1229"], "two readings")
    assert memo.find([["1200"]]) == ([None], [0])


def test_misses_bound_its_size_even_when_nothing_is_stored():
    memo = Memo(2)
    memo.put(["general", "29"], 6392)
    memo.find([["a", "b", "c"], ["1", "1", "1"]])
    assert memo.find([["general"], ["29"]]) == ([None], [0])
