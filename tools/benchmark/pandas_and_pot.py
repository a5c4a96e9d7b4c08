"""The script that Salur's whole process is measured against. It checks nothing and proves nothing."""

import sys

import ot
import pandas as pd

if __name__ == "__main__":
    table = pd.read_excel(sys.argv[1], engine="calamine", index_col=0).to_numpy(dtype=float)
    stock, demand, cost = table[:-1, -1].copy(), table[-1, :-1].copy(), table[:-1, :-1].copy()
    print(round(ot.emd(stock, demand, cost, numItermax=10**9, log=True)[1]["cost"]))
