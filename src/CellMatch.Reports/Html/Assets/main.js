// Builds the page, and starts with the link that is closest to failing.

showConvergence();
showSinrDistribution();
showOutcomes();
if (data.heat) showHeatMap();
else showMap();
showTable();
choice.onChange(showDetail);

const firstChoices = [usersIn.served, usersIn.protected, everyUser].find((list) => list.length > 0);
if (firstChoices) choice.set(firstChoices.reduce((weakest, user) => ((marginOf(user) ?? -Infinity) < (marginOf(weakest) ?? -Infinity) ? user : weakest)));
