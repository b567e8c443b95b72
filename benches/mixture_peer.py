"""scikit-learn's diagonal mixture with five starts: the clustering benchmark's peer.

Reads one place per line, as a JSON list of profiles. Prints the seconds per place, and the groups.
"""

import json
import sys
import time

import numpy as np
from sklearn.mixture import GaussianMixture

with open(sys.argv[1]) as file:
    places = [np.array(json.loads(line)) for line in file]
start = time.perf_counter()
groups = [
    GaussianMixture(4, covariance_type="diag", n_init=5, random_state=0).fit_predict(place).tolist()
    for place in places
]
print(json.dumps({"seconds": (time.perf_counter() - start) / len(places), "groups": groups}))
