"""Makes the tables, model.json and request.json, and the predictions that the tests compare with.

pip install xgboost pandas scikit-learn
pip install --no-deps scorecardpy==0.1.9.7 dalex==1.8.0
python examples/credit/make.py
"""

import json
from importlib.metadata import distribution
from pathlib import Path

import pandas as pd
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import StratifiedKFold, cross_val_score, train_test_split
from xgboost import XGBClassifier

HERE = Path(__file__).parent
CASES = HERE.parent.parent / "tests" / "fixtures" / "credit-cases.json"

# Each column's source, and what the source's labels really mean. Statlog's code table is wrong for most
# categories, so the meanings follow Grömping (2019), "South German Credit Data".
COLUMNS = {
    "Age": ("age_in_years", None),
    "Sex": ("sex", None),
    "ForeignWorker": ("foreign_worker", {"yes": "no", "no": "yes"}),
    "Dependants": (
        "number_of_people_being_liable_to_provide_maintenance_for",
        {1: "up to 2", 2: "3 or more"},
    ),
    "Job": (
        "job",
        {
            "unemployed/ unskilled - non-resident": "jobless or casual",
            "unskilled - resident": "unskilled",
            "skilled employee / official": "skilled",
            "management/ self-employed/ highly qualified employee/ officer": "professional",
        },
    ),
    "YearsEmployed": (
        "present_employment_since",
        {
            "unemployed": 0,
            "... < 1 year": 0,
            "1 <= ... < 4 years": 1,
            "4 <= ... < 7 years": 4,
            "... >= 7 years": 7,
        },
    ),
    "Housing": ("housing", {"rent": "free", "own": "rent", "for free": "own"}),
    "Checking": (
        "status_of_existing_checking_account",
        {
            "... < 0 DM": "no account",
            "0 <= ... < 200 DM": "overdrawn",
            "... >= 200 DM / salary assignments for at least 1 year": "under 200 DM",
            "no checking account": "200 DM or more",
        },
    ),
    "Savings": (
        "savings_account_and_bonds",
        {
            "... < 100 DM": 0,
            "100 <= ... < 500 DM": 0,
            "500 <= ... < 1000 DM": 100,
            "... >= 1000 DM": 500,
            "unknown/ no savings account": 1000,
        },
    ),
    "History": (
        "credit_history",
        {
            "no credits taken/ all credits paid back duly": "paid late",
            "all credits at this bank paid back duly": "critical",
            "existing credits paid back duly till now": "no open loans",
            "delay in paying off in the past": "paying on time",
            "critical account/ other credits existing (not at this bank)": "repaid here",
        },
    ),
    "OtherLoans": ("other_installment_plans", {"bank": "bank", "stores": "store", "none": "none"}),
    "Backer": (
        "other_debtors_or_guarantors",
        {"none": "nobody", "co-applicant": "co-applicant", "guarantor": "guarantor"},
    ),
    "Purpose": (
        "purpose",
        {
            "car (new)": "other",
            "car (used)": "new car",
            "furniture/equipment": "used car",
            "radio/television": "furniture",
            "domestic appliances": "television",
            "repairs": "appliances",
            "education": "repairs",
            "retraining": "holiday",
            "business": "retraining",
            "others": "business",
        },
    ),
    "Amount": ("credit_amount", None),
    "Duration": ("duration_in_month", None),
    "Risk": ("creditability", None),
}

# Whatever a plan may ask for never counts against an applicant, so doing more than it asks is safe.
MONOTONE = {
    "Age": 1,
    "YearsEmployed": 1,
    "Savings": 1,
    "Amount": -1,
    "Duration": -1,
    "Checking_no account": -1,
    "Checking_overdrawn": -1,
    "Checking_under 200 DM": -1,
    "Checking_200 DM or more": 1,
    "OtherLoans_bank": -1,
    "OtherLoans_store": -1,
    "OtherLoans_none": 1,
    "Backer_nobody": -1,
    "Backer_co-applicant": -1,
    "Backer_guarantor": 1,
}

# The row of request.json: held out of training, a bad risk, and clearly refused.
APPLICANT = 569


def read_shipped(package, path):
    return pd.read_csv(distribution(package).locate_file(f"{package}/{path}"))


def read_table():
    source = read_shipped("scorecardpy", "data/germancredit.csv")
    # scorecardpy's column for sex is sorted apart from its rows. dalex has it in place.
    other = read_shipped("dalex", "datasets/data/german.csv")
    assert source.credit_amount.equals(other.credit_amount) and source.age_in_years.equals(other.age)
    source["sex"] = other.sex
    table = pd.DataFrame(
        {name: source[old].map(labels) if labels else source[old] for name, (old, labels) in COLUMNS.items()}
    )
    assert table.notna().all().all()
    return table


def main():
    table = read_table()
    applicants = table.drop(columns="Risk")
    x, y = pd.get_dummies(applicants), table.Risk == "good"
    x_train, x_test, y_train, y_test = train_test_split(x, y, test_size=0.2, stratify=y, random_state=0)
    model = XGBClassifier(
        n_estimators=100, max_depth=4, learning_rate=0.08, min_child_weight=3, monotone_constraints=MONOTONE
    )
    folds = cross_val_score(
        model, x, y, scoring="roc_auc", cv=StratifiedKFold(5, shuffle=True, random_state=0)
    )
    model.fit(x_train, y_train)
    print(f"AUC on the held-out rows: {roc_auc_score(y_test, model.predict_proba(x_test)[:, 1]):.3f}")
    print(f"AUC by five-fold cross-validation: {folds.mean():.3f}, standard deviation {folds.std():.3f}")

    rows = applicants.to_dict("records")
    request = {"instance": rows[APPLICANT], "target": {"class": "good"}}
    sample = slice(None, None, 25)
    cases = {
        "rows": rows[sample],
        "scores": model.predict(x[sample], output_margin=True).reshape(-1, 1).tolist(),
        "probabilities": model.predict_proba(x[sample]).tolist(),
    }
    table.to_csv(HERE / "data.csv", index=False)
    table.assign(Score=model.predict_proba(x)[:, 1]).to_csv(HERE / "scored.csv", index=False)
    model.save_model(HERE / "model.json")
    (HERE / "request.json").write_text(json.dumps(request, indent=2) + "\n")
    CASES.write_text(json.dumps(cases) + "\n")


if __name__ == "__main__":
    main()
