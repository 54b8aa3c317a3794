"""Where the command starts. Ctrl-C is taken care of before anything slow is imported."""

from antvrp.runtime.interrupts import quietly


def main() -> None:
    with quietly():
        from antvrp import cli

        cli.main()


if __name__ == "__main__":
    main()
