"""Which column names the stops, and where the depot is."""

import pytest

from antvrp import InputError

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("header", "first", "second", "labels"),
    [
        ("delivery_id,customer_name", "D1,Mill", "D2,Mill", ("D0", "D1", "D2")),
        ("Drop code,name", "D1,", "D2,Mill", ("D0", "D1", "D2")),
        ("shipmentId,town", "D1,Linz", "D2,Linz", ("D0", "D1", "D2")),
        ("customer_id,order_id", "C1,7", "C1,8", ("Depot", "7", "8")),
        ("zip_code,parcel_id", "A1,7", "A2,8", ("Depot", "7", "8")),
        ("delivery_id,name", "D1,Mill", "D2,Forge", ("Depot", "Mill", "Forge")),
        ("zone_code,town", "North,Linz", "North,Graz", ("0", "1", "2")),
    ],
)
def test_a_unique_id_stands_in_for_names_that_repeat_or_are_missing(load, header, first, second, labels):
    text = f"{header},x,y,demand\nD0,Depot,0,0,0\n{first},1,1,1\n{second},2,2,1\n"
    assert load(text).labels == labels


@pytest.mark.parametrize("name", ["name", "shop_id"])
def test_a_row_for_each_of_two_windows_is_not_delivered_twice(load, name):
    text = f"{name},x,y,demand,earliest,latest\nDepot,0,0,0,0,900\nDairy,1,1,4,60,120\nDairy,1,1,4,300,400\n"
    with pytest.raises(InputError, match=r"Dairy.*only one time window"):
        load(text)
    numbered = "".join(f"{row},{line}\n" for row, line in zip(("row_id", "a", "b", "c"), text.split(), strict=True))
    with pytest.warns(UserWarning, match=r"rows 3 and 4 \(Dairy\).*--column id="):
        load(numbered)
    assert load(numbered, columns={"id": "row_id"}).n == 2
