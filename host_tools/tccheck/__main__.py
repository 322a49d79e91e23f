import sys

from tccheck.cli import main

sys.exit(main())
