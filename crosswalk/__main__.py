"""The command's entry point."""

import gc


def run() -> None:
    # Records leave almost no cycles behind, so looking for them often only costs time.
    gc.set_threshold(100_000)
    from crosswalk.cli import main

    try:
        main(prog_name="crosswalk")
    finally:
        gc.freeze()  # nor is it worth searching all objects once more on the way out


if __name__ == "__main__":
    run()
