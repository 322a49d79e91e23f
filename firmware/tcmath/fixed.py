"""Integer arithmetic and decimal text, with the same results on every runtime."""


def divide(numerator: int, denominator: int) -> int:
    """The quotient to the nearest integer, halves away from zero."""
    size = (2 * abs(numerator) + abs(denominator)) // (2 * abs(denominator))
    return size if (numerator < 0) == (denominator < 0) else -size


def square_root(value: int) -> int:
    """The root, rounded up: an uncertainty is never understated."""
    root = 1
    while root * root < value:
        root <<= 4
    while value and (better := (root + value // root) >> 1) < root:
        root = better
    return (root if root * root >= value else root + 1) if value else 0


def format_fixed(value: int, digits: int, decimals: int, signed: bool = False) -> str:
    """Text for value / 10^digits: format_fixed(-1250, 3, 1) is "-1.3"."""
    rounded = divide(value, 10 ** (digits - decimals))
    text = str(abs(rounded))
    if decimals:
        text = "0" * (decimals + 1 - len(text)) + text
        text = text[:-decimals] + "." + text[-decimals:]
    return ("-" if rounded < 0 else "+" if signed else "") + text


def format_short(value: int, digits: int = 3) -> str:
    """Text with no trailing zeros: format_short(1084620) is "1084.62"."""
    text = format_fixed(value, digits, digits)
    return text.rstrip("0").rstrip(".") if digits else text


def parse_fixed(text: str, digits: int) -> int:
    """A decimal number times 10^digits, rounded: parse_fixed("1.5e2", 3) is 150000."""
    mantissa, has_exponent, exponent = text.strip().lower().partition("e")
    whole, _, fraction = mantissa.partition(".")
    figures = (whole[1:] if whole[:1] in ("+", "-") else whole) + fraction
    if not 0 < len(figures) <= 40 or figures.strip("0123456789") or "_" in exponent:
        raise ValueError("not a number")
    power = digits - len(fraction) + (int(exponent) if has_exponent else 0)
    if power > 60:
        raise ValueError("too large")
    value = -int(figures) if whole[:1] == "-" else int(figures)
    scale: int = 10 ** min(abs(power), 60)
    return value * scale if power >= 0 else divide(value, scale)
