"""Builds a package into dist/, after installing the tools that this needs."""

import argparse
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tools.deb import package
from tools.windows import installer

BUILDS = {"windows": installer.build, "deb": package.build}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("package", choices=BUILDS)
    print(BUILDS[parser.parse_args().package]())
