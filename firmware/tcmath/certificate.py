"""What makes a certificate valid. A job that is measuring needs only `certified`."""

from tcmath import conversion, dates, kinds
from tcmath.certified import correction_mc as correction_mc
from tcmath.certified import deviation_nv as deviation_nv
from tcmath.certified import emf_nv as emf_nv
from tcmath.certified import span_mc as span_mc
from tcmath.conversion import RangeError
from tcmath.fixed import format_short

TYPE_CHECKING = False
if TYPE_CHECKING:
    from tcmath.shapes import Certificate as Certificate

MOST_POINTS = 24
FIXED_POINTS_MC = {"Zn": 419_527, "Sb": 630_630, "Al": 660_323, "Cu": 1_084_620}

# A point further out than this is a typing error, or mV given as µV.
_LARGEST_DEVIATION_MC = 15_000
# A couple's error changes smoothly. A point this far off its neighbours' line is mistyped.
_LARGEST_KINK_MC = {True: 2000, False: 6000}  # for noble metal, and for base metal


def validate(certificate: "Certificate") -> None:
    """Raise RangeError, with the reason, unless the certificate can be used."""
    kind, points = certificate["kind"], certificate["points"]
    temperatures = [point[0] for point in points]
    if kind not in conversion.PAIRS:
        raise RangeError("a certificate is for a pair: {0}", " ".join(conversion.PAIRS))
    if not 0 < len(certificate["serial"]) <= 16:
        raise RangeError("the serial number needs 1 to 16 characters")
    if not 0 < certificate["u_mc"] <= 10_000:
        raise RangeError("the uncertainty must be above 0 and at most 10 °C")
    dates.parse_date(certificate["due"])
    if not 0 < len(points) <= MOST_POINTS or temperatures != sorted(set(temperatures)):
        raise RangeError("give 1 to {0} points, each once, in rising order", MOST_POINTS)
    if certificate["form"] != "TABLE":
        allowed = [
            [FIXED_POINTS_MC[name] for name in ("Zn", middle, "Cu")] for middle in ("Al", "Sb")
        ]
        if certificate["form"] != "FIXED" or kind != "S" or temperatures not in allowed:
            raise RangeError("the fixed-point form is for type S at Zn, Al (or Sb) and Cu")
    offs = [(t_mc, given_nv - conversion.emf_nv(kind, t_mc)) for t_mc, given_nv in points]
    for t_mc, off_nv in offs:
        if abs(off_nv) * 1000 >= _LARGEST_DEVIATION_MC * conversion.seebeck_nv_per_c(kind, t_mc):
            raise RangeError("the EMF at {0} °C is not that of type {1}", format_short(t_mc), kind)
    kinks = [(0, 0)]
    for (low_mc, low_nv), (t_mc, off_nv), (high_mc, high_nv) in zip(offs, offs[1:], offs[2:]):
        kink_nv = off_nv - low_nv - (high_nv - low_nv) * (t_mc - low_mc) // (high_mc - low_mc)
        kinks.append((abs(kink_nv) * 1000 // conversion.seebeck_nv_per_c(kind, t_mc), t_mc))
    kink_mc, t_mc = max(kinks)
    if kink_mc > max(4 * certificate["u_mc"], _LARGEST_KINK_MC[kinds.is_noble_metal(kind)]):
        raise RangeError("the EMF at {0} °C does not fit its neighbours", format_short(t_mc))
