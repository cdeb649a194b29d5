import pytest

from demo.stage import Stage
from dockets.listings import latest_entries
from tests.dockets.papers import enter, new_docket


@pytest.mark.parametrize("few", [1, 200], ids=["large", "small"])
def test_a_commission_of_any_size_lists_its_own_entries_alone(world, monkeypatch, few):
    monkeypatch.setattr("dockets.listings.FEW_DOCKETS", few)
    other = Stage.set_up("ny")
    assert list(latest_entries(other.commission)) == []
    first, theirs, second = (enter(each, new_docket(each)) for each in (world, other, world))
    assert list(latest_entries(world.commission)) == [second, first]
    assert list(latest_entries(other.commission)) == [theirs]
