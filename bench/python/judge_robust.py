"""Scores lists of plans, read as JSON, with the models of make_robust.py: python judge_robust.py FOLDER

For each list it prints the share that the first model accepts, the mean share that its refits do, and for
a network the mean share when only its last layer is trained again.
"""

import json
import pickle
import sys
from pathlib import Path

import numpy as np
import pandas as pd
from sklearn.linear_model import LogisticRegression

folder = Path(sys.argv[1])
model, *refits = pickle.loads((folder / "refits.pickle").read_bytes())
scaler, network = model


def encode(table):
    return pd.get_dummies(table).reindex(columns=model.feature_names_in_, fill_value=0)


def hidden(inputs):
    values = scaler.transform(inputs)
    for weights, biases in zip(network.coefs_[:-1], network.intercepts_):
        values = np.maximum(values @ weights + biases, 0)
    return values


def last_layers():
    """With the network's own penalty, which scikit-learn divides by the 200 rows of a batch."""
    data = pd.read_csv(folder / "data.csv", keep_default_na=False)
    values, labels = hidden(encode(data)), data["label"].to_numpy()
    samples = np.random.default_rng(0).integers(len(data), size=(len(refits), len(data)))
    penalty = network.alpha / 200
    return [LogisticRegression(C=1 / (penalty * len(data))).fit(values[s], labels[s]) for s in samples]


layers = last_layers() if hasattr(network, "coefs_") else []


def judge(plans):
    if not plans:
        return {}
    inputs = encode(pd.DataFrame(plans))
    shares = {"valid": model.predict(inputs).mean(), "whole": np.mean([r.predict(inputs) for r in refits])}
    last = np.mean([layer.predict(hidden(inputs)) for layer in layers]) if layers else shares["whole"]
    return {**shares, "last": last}


print(json.dumps([judge(plans) for plans in json.load(sys.stdin)]))
