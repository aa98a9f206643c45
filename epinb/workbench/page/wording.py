"""Every sentence that the workbench adds to those of `ep.report` and of the readers of text."""

from epinb.language import later

DAMAGED = later(
    "This model cannot be opened: its field '{field}' is damaged. Start again from an example."
)
TOO_LONG = later("A model with its values may have {most:,} characters. Paste less.")
TOO_MANY_PULSES = later("A model may have {most} pulses. Remove some.")
FAULT = later(
    "The workbench failed here, and that is no fault of your model. Your work is kept. The "
    "technical reason is {reason}"
)
NO_EQUATIONS = later("Type or paste your equations, such as dS/dt = μ − β S I − μ S, one a line.")
NO_FORMULA = later("Type your formula for R0 first.")
NOTHING_PASTED = later(
    "Found no value for any of the model's symbols. Write lines such as {name} = 0.5."
)
BAD_PULSE = later("The pulse from {source} needs a fraction and a period, such as p and T.")
NOT_POSITIVE = later("This must be above zero.")
VALUES_FIRST = later("This needs a value for each parameter and each start.")
PERIOD_FIRST = later("A rate depends on time, so R0 needs the period after which it repeats.")
NO_NOTEBOOK = later(
    "A notebook would not read these values as the page does. Give the symbols plainer names."
)

# The buttons under a question.
TICK = later("Tick {names} as infected")
KEEP_APART = later("Take {name} for a counter or a pool, not for people")
ONE_PARAMETER = later("Take {name} for one parameter")
COUNT_AS_NEW = later("Count as new infections: {routes}")
ROUTE, FROM_OUTSIDE = later("{source} to {target}"), later("outside to {target}")
FORGET_INFECTIONS = later("Forget which flows I counted as new infections")
FORGET_APART = later("Forget which compartments I took for counters or pools")
FORGET_READINGS = later("Forget my answers to the doubts")
REMOVE_PULSES = later("Remove the pulses")

# For `ep.report` and `ep.from_equations`, advice is a call or a keyword. Each key here is such a
# phrase in an English template, and its value says what to do in the page instead. The catalogue
# has the whole sentence in both wordings.
ADVICE = {
    "write {infected}": "tick it as infected",
    "Add '{name}' to 'infected'": "Tick '{name}' as infected",
    "add it to `infected`": "tick it as infected",
    "take it out of 'infected'": "untick it",
    "a healthy class in `infected`": "a healthy class ticked as infected",
    "list one in 'infected'": "tick one",
    "a compartment in 'infected'": "a compartment that is ticked as infected",
    "To count it as one, add {infections}. To count it as a move, add {others}.": (
        "Otherwise choose below which flows count as new infections."
    ),
    "add {infections}": "press “Count as new infections”",
    "list every new infection in 'infections', with None for the outside": (
        "the workbench cannot tell which flows are new infections: use the notebook"
    ),
    "Make one an ep.Infection or, for typed equations, name it in infections=.": (
        "Is a term missing, a sign wrong, or a healthy class ticked as infected?"
    ),
    "declare it as a new infection": "forget which flows you counted as new infections",
    ", and add pulses=[(source, target, fraction, period)]": (
        ". Once they are read, add the pulse under “Pulses”"
    ),
    "infections=: no flow goes": "you counted a flow as a new infection, but now none goes",
    "add {apart}": "say so with the button below",
    "a mere counter, with {answers}": "a mere counter",
    "add {parameters}": "say so with the button below",
    "readings=: the functions are": "the function that you chose is gone. The functions are",
    "which belong in ep.Scenario": "which belong with the values",
    "Kept as parameters, for ep.Scenario": "Kept as parameters, to be given values",
    "Declare them with ep.Model.": "Merge some groups, or declare the model in a notebook.",
    "(For time, use ep.t.)": "Rename it.",
    "Python has taken the backslashes of this LaTeX for its own.": (
        "this LaTeX has lost some of its backslashes."
    ),
    'Put an r before the opening quotes: r"""...""".': "Copy it again from its source.",
    "give `period=`": "give its period with the values",
    "after period=": "after the period ",
    "ep.simulate(scenario) follows": "the explorer follows",
    "Use ep.simulate(scenario).": "Follow a run in the explorer.",
    "ep.r0 still gives": "R0 is still",
    "Use {instead}.": "With values, it is given in numbers.",
    "Give a scenario, and numbers are compared.": "Fill in the values, and numbers are compared.",
    "a rate is negative, or 'given' contradicts it": "or a rate is negative",
    "Does 'given' leave nobody?": "Is the population empty?",
    "Of the calls, disease_free, next_generation and r0 can be told which is meant, with given=.": (
        "The workbench cannot tell which is meant."
    ),
    " Fix the values with given={example}.": "",
    "Model(..., total=N), or a line such as S + I + R = N among typed equations": (
        "add a line such as S + I + R = N"
    ),
    "for 0.02 per year.": "for 0.02 per year. Then correct the unit under “Meanings and units”.",
    "total= is for a model": "a total is for a model",
}

# Of the notebook's table, which `read_values` reads.
VALUE_HEADINGS = ("Symbol", "Value", "Source")
