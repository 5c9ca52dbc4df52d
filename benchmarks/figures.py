"""How a figure is printed."""


def show(what: str, value: float, unit: str) -> None:
    digits = 0 if value >= 100 else 2
    print(f"  {what:58}{value:>10,.{digits}f} {unit}", flush=True)


def judge(
    what: str, value: float, *, least: float = 0, most: float = float("inf"), unit: str = "x"
) -> None:
    goal = f"at least {least:g}" if least else f"at most {most:g}"
    show(what, value, f"{unit}   ({goal}: {'met' if least <= value <= most else 'MISSED'})")
