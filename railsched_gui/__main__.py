import sys

from railsched_gui.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
