"""What the launcher runs. The libraries for --html are beside it."""
import sys

if sys.version_info < (3, 10):
    sys.stderr.write("gmm-rau: this needs Python 3.10 or later, and " + sys.executable + " is older\n")
    sys.exit(2)

from gmm_rau_command.main import main

main()
