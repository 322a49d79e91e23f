from tcmath import comparison


def test_the_example_of_jjg_143():
    corrected_nv = comparison.corrected_nv("K", 800_000, 33_269_000, "S", 7_308_000, 7_341_000)
    assert round(corrected_nv / 1e6, 3) == 33.393
    assert round(comparison.furnace_offset_mc(800_000, "S", 7_308_000, 7_341_000), -1) == -3040


def test_the_example_of_ea_4_02():
    point = {"end": "head", "t_mc": 1_000_500, "emf_nv": 36_248_000, "u_nv": 50_000}
    means = comparison.means("N", [point], "end", (1_000_000,), 10_000)
    emf_nv, u_nv, _ = means["head", 1_000_000]
    assert (round(emf_nv / 1000), u_nv) == (36_229, 50_000)


def test_one_repeat_without_an_uncertainty_leaves_the_mean_without():
    assert comparison.average([(10, 3, 1), (20, 4, 2)]) == (15, 4, 2)
    assert comparison.average([(10, 3, 1), (20, None, None)]) == (15, None, None)


def test_a_change_carries_only_what_two_readings_do_not_share():
    assert comparison.change((100, 50, 3), (90, 50, 4)) == (-10, 5)
