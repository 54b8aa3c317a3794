"""One matrix, saved in each supported layout. Every function takes a labelled DataFrame and returns a file's text."""

import json

import numpy as np
import pandas as pd


def triangle(frame, lower, diagonal):
    keep = np.tri(len(frame), k=0 if diagonal else -1, dtype=bool)
    return frame.where(keep if lower else keep.T)


def legs(frame, once=False):
    pairs = [(a, b) for i, a in enumerate(frame.index) for j, b in enumerate(frame.index) if i < j or not once]
    return pd.DataFrame([(a, b, frame.loc[a, b]) for a, b in pairs], columns=["from", "to", "distance"])


def with_sums(frame, column=False):
    frame = frame.assign(Sum=frame.sum(axis=1)) if column else frame
    return pd.concat([frame, frame.sum().to_frame("Sum").T])


def plain(frame, **options):
    return frame.to_csv(index=False, header=False, **options)


def ragged(frame):
    return "".join(" ".join(map(str, row.dropna())) + "\n" for _, row in frame.iterrows())


LABELLED = {
    "both sides": lambda f: f.to_csv(),
    "named corner": lambda f: f.to_csv(index_label="zip", sep=";"),
    "zero corner": lambda f: f.to_csv(index_label="0"),
    "no corner": lambda f: f.to_csv(index_label=False),
    "title and margin": lambda f: "Kilometres\n" + "".join(f",{line}\n" for line in f.to_csv().splitlines()),
    "columns turned round": lambda f: f.iloc[:, ::-1].to_csv(),
    "columns only": lambda f: f.to_csv(index=False),
    "rows only": lambda f: f.to_csv(header=False),
    "index before the labels": lambda f: f.rename_axis("name").reset_index().to_csv(),
    "blank diagonal": lambda f: f.where(~np.eye(len(f), dtype=bool)).to_csv(),
    "row of sums": lambda f: with_sums(f).to_csv(index_label="Name"),
    "row and column of sums": lambda f: with_sums(f, column=True).to_csv(),
    "legs": lambda f: legs(f).to_csv(index=False),
    "legs with an index": lambda f: legs(f).iloc[::-1].to_csv(),
    "legs, to before from": lambda f: legs(f).iloc[:, [2, 1, 0]].to_csv(index=False),
    "stacked, with an index": lambda f: f.stack().reset_index().to_csv(),
    "pivoted": lambda f: legs(f).pivot(index="from", columns="to").to_csv(),
    "stacked": lambda f: f.stack().to_csv(),
}
HALF_LABELLED = {  # the other side counts from 0
    "counted rows": lambda f: f.reset_index(drop=True).to_csv(),
    "counted columns": lambda f: f.set_axis(range(len(f)), axis=1).to_csv(),
}
LABELLED_SYMMETRIC = {
    "lower": lambda f: triangle(f, True, True).to_csv(),
    "upper": lambda f: triangle(f, False, True).to_csv(),
    "lower, no diagonal": lambda f: triangle(f, True, False).to_csv(),
    "upper, no diagonal": lambda f: triangle(f, False, False).to_csv(index_label="km"),
    "lower, cut down": lambda f: triangle(f, True, False).iloc[1:, :-1].to_csv(),
    "upper, cut down": lambda f: triangle(f, False, False).iloc[:-1, 1:].to_csv(),
    "dashes": lambda f: triangle(f, False, False).to_csv(na_rep="-"),
    "each leg once": lambda f: legs(f, once=True).to_csv(index=False),
}
BARE = {
    "bare": plain,
    "spaces": lambda f: plain(f, sep=" "),
    "bare, blank diagonal": lambda f: plain(f.where(~np.eye(len(f), dtype=bool))),
    "OSRM": lambda f: json.dumps({"code": "Ok", "distances": f.to_numpy().tolist()}),
}
COUNTED = {
    "pandas": lambda f: pd.DataFrame(f.to_numpy()).to_csv(),
    "pandas, no index": lambda f: pd.DataFrame(f.to_numpy()).to_csv(index=False),
    "pandas, no header": lambda f: pd.DataFrame(f.to_numpy()).to_csv(header=False),
}
BARE_SYMMETRIC = {
    f"bare triangle {lower} {diagonal} {save.__name__}": lambda f, s=save, k=(lower, diagonal): s(triangle(f, *k))
    for lower in (True, False)
    for diagonal in (True, False)
    for save in (plain, ragged)
}
SYMMETRIC = LABELLED_SYMMETRIC | BARE_SYMMETRIC
WITH_LABELS = LABELLED | HALF_LABELLED | LABELLED_SYMMETRIC
ALL = WITH_LABELS | BARE | COUNTED | BARE_SYMMETRIC
