import os
import sys

if __name__ == "__main__":
    # `python -m` looks in the current folder first, where a student's random.py may lie.
    sys.path[:1] = [entry for entry in sys.path[:1] if entry != os.getcwd()]  # noqa: PTH109
    from exmor.cli.main import main

    main()
