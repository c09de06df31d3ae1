"""Solves the Poisson rows' discrete equations by sine transforms. Arguments: DIMENSION CELLS THREADS.

u = S⁻¹ Λ⁻¹ S f, where S is the sine transform along every axis and Λ = Σ (2/h · sin(kπh/2))².
"""
import functools
import json
import sys
import time

import numpy as np
from scipy import fft

dimension, cells, threads = map(int, sys.argv[1:])
x = np.arange(1, cells) / cells
waves = (3, 2, 1)[:dimension]
answer = functools.reduce(np.multiply.outer, [np.sin(k * np.pi * x) for k in waves])
source = np.pi**2 * sum(k * k for k in waves) * answer

start = time.perf_counter()
eigenvalues = functools.reduce(np.add.outer, [(2 * cells * np.sin(np.pi * x / 2)) ** 2] * dimension)
figures = {"setup": time.perf_counter() - start}
for name in ("cold", "warm"):
    start = time.perf_counter()
    u = fft.dstn(source, type=1, workers=threads)
    u /= eigenvalues
    u = fft.idstn(u, type=1, workers=threads, overwrite_x=True)
    figures[name] = time.perf_counter() - start
figures["error"] = float(np.abs(u - answer).max())
print(json.dumps(figures))
