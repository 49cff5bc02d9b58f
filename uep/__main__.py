"""`python -m uep`"""

import sys

from uep.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
