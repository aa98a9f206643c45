"""From pasted equations to a model, with SymPy alone. The rules are in docs/typed-equations.md.

`equations.from_equations` takes these steps, each in a file of its own:

- `paste` tells the form of the text. `latex` and `copied` make it plain, and `statements` cuts it
  at each "=". For code, `programs` does both;
- `lines` sorts the statements into equations, definitions and a total;
- `sides` turns each right side into a formula, once `lost` has restored its fractions, `products`
  has parted its factors and `notation` has settled its brackets. What has two readings goes to
  `doubts`;
- `terms` cuts the formulas into terms;
- `counters` sets aside the compartments that only count what others do;
- `pairing` pairs the losses of one compartment with the gains of others;
- `flows` tells which of these transfers are new infections, and adds them up into flows.
  What it cannot tell, `conventions` settles or `questions` asks.

The result is a `typed_model`. `one_formula` reads a single formula with the same steps. `values`
reads pasted values, from the rows that `value_rows` finds, each by `value_text`.
"""
