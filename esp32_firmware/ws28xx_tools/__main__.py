"""Makes `python -m ws28xx_tools` the same as `ws28xx`."""

import sys

from ws28xx_tools.cli import main

sys.exit(main())
