"""A bundle at the bench, worked over USB. Channels are counted from 1, as on the board."""

from tests.helpers.operator import s_certificate

REFERENCE = 2
CHANNELS = [1, *range(3, 13)]
# GB/T 17615 table 5: the limits of grade I type N wire, in µV.
GRADE_I_UV = {400: 59, 600: 94, 800: 126}


def probe_on(user, channel):
    return user.bench.probes[channel - 1]


def begin(user, *coils, kind="N", **certificate):
    """Each coil is the parameters of BUND:ADD. The spare channels are left empty."""
    user.usb.load_certificate(1, s_certificate(**certificate))
    user.usb.write("BUND:STAR 1")
    for coil in coils:
        user.usb.write(f"BUND:ADD {coil}")
    used = [sample["channel"] for sample in samples(user)]
    for channel in CHANNELS:
        probe_on(user, channel).kind, probe_on(user, channel).open = kind, channel not in used


def both_ends(count, point_c=800):
    """Coils that need only their EMF, at one temperature."""
    return [f"C-{number},N,3.2,I,IEC,FACT,0,{point_c}" for number in range(1, count + 1)]


def samples(user):
    return user.usb.query_json("BUND:SAMP?")


def states(user):
    return {sample["channel"]: sample["state"] for sample in samples(user)}


def missing(user):
    return {each["channel"]: each["missing_mc"] for each in samples(user) if each["missing_mc"]}


def heat(user, t_c):
    user.bench.furnace.hold(t_c)
    user.sim.run(3)


def take_all(user, off_c=2):
    while (t_c := user.usb.query("BUND:NEXT?")) != "NONE":
        heat(user, float(t_c) + off_c)
        user.do("BUND:MEAS")


def finish(user):
    """Each coil's verdict, by its name."""
    user.usb.write("BUND:FIN")
    for _ in range(15):
        if user.usb.job_state()[1] == "SAVING":
            user.sim.run(1)
    return {each["coil"]: each["verdict"] for each in user.usb.query_json("BUND:RES?")}
