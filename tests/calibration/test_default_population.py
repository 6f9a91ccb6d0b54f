import pytest

import epiecon


@pytest.mark.parametrize(
    ("column", "options", "population"),
    [("country", {}, 3_720_382), ("country", {"population": 1e7}, 1e7), ("state", {}, None)],
)
def test_only_a_country_gets_a_population_unasked(tmp_path, column, options, population):
    rows = [f"2020-03-{day + 1:02},Georgia,{round(100 * 1.2**day)}" for day in range(14)]
    file = tmp_path / "synthetic.csv"
    file.write_text("\n".join([f"date,{column},total_cases", *rows]))
    result = epiecon.fit(file, region="Georgia", **options)
    assert result.parameters["population"] == population
    said = "World Bank" in " ".join(result.tables["repairs"]["repair"])
    assert said is (column == "country" and not options)
