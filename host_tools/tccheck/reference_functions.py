"""The exact reference functions, in floating point and independent of `tcmath`.

The table generator fits them and the simulator's wire obeys them. The pairs come from the
thermocouple-its90 package; the legs from annex A of GB/T 17615 and of GB/T 2902.
"""

import thermocouple_its90

# ITS-90 starts type B at 0 °C, yet terminals can be colder: its first polynomial is continued.
COLDEST_JUNCTION_C = -40.0

# fmt: off
# For each leg: (upper end in °C, coefficients in µV from c0 up), coldest first.
# GB/T 2902 gives its polynomials to 1768.1 °C, where platinum melts, yet prints values at 1770.
_LEGS = {
    "NP": (
        (0.0, (0.0, 1.5417988430e1, 2.5707382457e-2, -9.0187825771e-5, -5.3654793005e-7,
               -3.3526215976e-9, -7.2723447670e-12)),
        (1300.0, (0.0, 1.5445385947e1, 2.6722341289e-2, -2.5595313052e-5, -3.3028097414e-8,
                  2.0075322971e-10, -4.2708154230e-13, 5.1813473522e-16, -3.6887124931e-19,
                  1.4268734708e-22, -2.3121302154e-26)),
    ),
    "NN": (
        # c3 is misprinted as e-5.
        (0.0, (0.0, 1.0741117532e1, -1.4749898229e-2, -3.6532857832e-6, 4.9013589029e-7,
               7.2228582604e-10, -1.5381093236e-11, -7.6089300791e-14, -9.3419667835e-17)),
        (1300.0, (0.0, 1.0484008655e1, -1.1012199409e-2, 6.9420940289e-5, -2.1958360053e-7,
                  4.4236496368e-10, -5.7926560964e-13, 4.7931865470e-16, -2.3976120676e-19,
                  6.5804946318e-23, -7.5608939965e-27)),
    ),
    "BP": (
        (630.615, (0.0, 4.8227875687, 1.5651165709e-2, -2.2233797882e-5, 2.8333244074e-8,
                   -2.0258940447e-11, 6.1488705096e-15)),
        (1770.0, (-7.9680432282e3, 6.3941110213e1, -1.7102421410e-1, 3.0555782527e-4,
                  -3.2105744492e-7, 2.0909102794e-10, -8.2335825426e-14, 1.7822841515e-17,
                  -1.6187074187e-21)),
    ),
    "BN": (
        (630.615, (0.0, 5.0692957522, 9.7471235920e-3, -2.0908004718e-5, 2.6766414883e-8,
                   -1.8564487523e-11, 5.5189670386e-15)),
        (1770.0, (-4.0742263662e3, 3.5369362743e1, -8.6139109315e-2, 1.4770502362e-4,
                  -1.5270399629e-7, 9.7993087805e-11, -3.7820394393e-14, 7.9252774328e-18,
                  -6.8079411578e-22)),
    ),
}
# fmt: on


def range_c(kind: str) -> tuple[float, float]:
    """The temperatures over which the standards define `kind`."""
    if kind in _LEGS:
        return (-200.0 if kind[0] == "N" else 0.0), _LEGS[kind][-1][0]
    return thermocouple_its90.get(kind).range


def emf_uv(kind: str, t_c: float) -> float:
    """The EMF of a pair, or of a leg against platinum, with the junction at 0 °C."""
    low_c, high_c = range_c(kind)
    if not min(low_c, COLDEST_JUNCTION_C) <= t_c <= high_c:
        raise ValueError(f"type {kind} is defined from {low_c:g} to {high_c:g} °C, not at {t_c:g}")
    if kind in _LEGS:
        coefficients = next(terms for end_c, terms in _LEGS[kind] if t_c <= end_c)
        total_uv = 0.0
        for coefficient in reversed(coefficients):
            total_uv = total_uv * t_c + coefficient
        return total_uv
    if t_c < low_c:
        return emf_uv("BP", t_c) - emf_uv("BN", t_c)
    return thermocouple_its90.get(kind).emf(t_c) * 1000
