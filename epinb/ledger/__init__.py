"""The ledger: what a paper printed, held against what we compute. It needs SymPy alone.

`text` and `read` turn a file into claims and their notation. `compare` and `difference` hold
computed values against a claim. `findings` groups the claims by cause, and `show` and `summary` put
the outcome into words, with a claim's own texts translated by `wording`. `Ledger` joins them.
"""

from epinb.ledger.claim import VERDICTS, Claim
from epinb.ledger.ledger import Ledger, LedgerMismatch

__all__ = ["VERDICTS", "Claim", "Ledger", "LedgerMismatch"]
