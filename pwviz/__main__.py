import sys

from pwviz.cli import main

sys.exit(main())
