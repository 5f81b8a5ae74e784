#!/usr/bin/env python3
from lifecycle.cli.main import main

if __name__ == "__main__":
    main()
