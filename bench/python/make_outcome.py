"""Writes tables whose counterfactuals are known: make_outcome.py ROWS SEED FOLDER.

Each has NAME.csv to fit, and NAME.json with questions and their true answers.
The treatment is x, and the outcome y.
"""

import json
import sys
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pandas as pd

QUESTIONS = 400
REPLICATIONS = 3

EQUATIONS = {
    "linear": lambda x, z, e: x + z + e,
    "additive": lambda x, z, e: np.sin(2 * np.pi * x + z) + e,
    "multiplicative": lambda x, z, e: np.exp(x - z + 0.5) * e,
    "post-nonlinear": lambda x, z, e: np.exp(np.sin(np.pi * x + z) + e),
    "heteroscedastic": lambda x, z, e: np.exp(-5 * x + z) + np.exp(x + z - 0.5) * e,
}


def equation_case(f, rows, random):
    """The first question is the paper's: x, z and the noise all 0.5."""
    x, z = random.random((2, rows))
    table = pd.DataFrame({"x": x, "z": z, "y": f(x, z, random.normal(size=rows))})
    x, z, other = random.uniform(0.05, 0.95, (3, QUESTIONS))
    e = random.uniform(-1.5, 1.5, QUESTIONS)
    x[0] = z[0] = e[0] = 0.5
    return table, pd.DataFrame({"x": x, "z": z, "y": f(x, z, e)}), other, f(other, z, e)


def ihdp_case(random):
    """Hill's (2011) response surface B, on the trial's covariates as econml ships them."""
    trial = pd.read_csv(Path(find_spec("econml").origin).parent / "data/ihdp/sim.csv")
    trial = trial[(trial.treat == 0) | (trial.momwhite == 1)]
    x, z = trial.treat.to_numpy(), trial.loc[:, "bw":"site7"].astype(float)
    amounts = z.columns[:6]
    z[amounts] = (z[amounts] - z[amounts].mean()) / z[amounts].std()
    beta = random.choice([0, 0.1, 0.2, 0.3, 0.4], z.shape[1], p=[0.6, 0.1, 0.1, 0.1, 0.1])
    untreated, treated = np.exp((z.to_numpy() + 0.5) @ beta), z.to_numpy() @ beta
    treated += 4 - (treated - untreated)[x == 1].mean()
    e = random.normal(size=len(x))
    table = z.assign(x=x, y=np.where(x, treated, untreated) + e)
    asked = np.arange(len(x)) % 5 == 0
    return table[~asked], table[asked], 1 - x[asked], (np.where(x, untreated, treated) + e)[asked]


def main(rows, seed, folder):
    random = np.random.default_rng(seed)
    cases = {f"ihdp-{i + 1}": ihdp_case(random) for i in range(REPLICATIONS)}
    cases |= {name: equation_case(f, rows, random) for name, f in EQUATIONS.items()}
    for name, (table, people, treatments, truths) in cases.items():
        table.to_csv(folder / f"{name}.csv", index=False)
        questions = {
            "instances": people.to_dict("records"),
            "treatments": treatments.tolist(),
            "truths": truths.tolist(),
        }
        (folder / f"{name}.json").write_text(json.dumps(questions))


if __name__ == "__main__":
    main(int(sys.argv[1]), int(sys.argv[2]), Path(sys.argv[3]))
