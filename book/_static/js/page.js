// What every page does once it has loaded. The text, formulas and drawers work without it.

import { offerOwnValues } from "./assignment.js";
import { offerCopying } from "./copy.js";
import { saveNotebookFromFiles } from "./download.js";
import { closeDrawersAfterUse, followReading } from "./drawers.js";
import { followMoves, landOnTarget, openClaims } from "./landing.js";
import { checkAnswers } from "./questions.js";
import { switchTheme } from "./theme.js";
import { keepPlaceInTwin } from "./twin.js";
import { enlargeFigures } from "./viewer.js";
import { showWhatScrolls } from "./wide.js";

followMoves();
openClaims();
landOnTarget();
closeDrawersAfterUse();
followReading();
switchTheme();
keepPlaceInTwin();
showWhatScrolls();
enlargeFigures();
saveNotebookFromFiles();
offerCopying();
checkAnswers();
offerOwnValues();
