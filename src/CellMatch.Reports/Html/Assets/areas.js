// The best server and its SINR at each user, as the squares of a grid or as dots. PageJson.cs writes them as a "coverage".

const sinrEdges = [-5, 0, 5, 10, 20];

/** From low to high. Lightness rises all the way, so it reads in greyscale too. */
const sinrFills = ["#5b3a8c", "#4a6fae", "#3a9fa8", "#62c389", "#b5dd62", "#f6ee8b"];

const sinrLabel = (band) => (band === 0 ? `SINR below ${brief(sinrEdges[0])} dB`
  : band === sinrEdges.length ? `${sinrEdges.at(-1)} dB or more` : `${brief(sinrEdges[band - 1])} to ${brief(sinrEdges[band])}`);

/** Steps of the golden angle keep the hues of a mast's sectors, and of most neighbours, apart. */
const serverFill = (cell) => `hsl(${(cell * 137.508) % 360} 58% ${[66, 76, 58][cell % 3]}%)`;

const swatch = (label, fill) => keyed({ label, shape: "square", fill }, "li");

/** The users that have a place and a best server, grouped by a key. */
function coveredBy(coverage, keyOf) {
  const groups = new Map();
  for (const user of everyUser) {
    if (coverage.cell[user] === null || users.x[user] === null) continue;
    const key = keyOf(user);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(user);
  }
  return [...groups];
}

/** The ways to show a coverage. Each gives { patches as [fill, users], legend, note }. */
const areaKinds = {
  "Best server": (coverage) => {
    const most = 8;
    const areas = coveredBy(coverage, (user) => coverage.cell[user]).sort(([, one], [, other]) => other.length - one.length);
    const legend = areas.slice(0, most).map(([cell]) => swatch(idText(cells.id[cell]), serverFill(cell)));
    return {
      patches: areas.map(([cell, members]) => [serverFill(cell), members]),
      legend: areas.length > most ? [...legend, html("li", {}, `and ${count(areas.length - most)} smaller areas`)] : legend,
      note: "Each colour is where one cell is the strongest of those that are on.",
    };
  },
  SINR: (coverage) => ({
    patches: coveredBy(coverage, (user) => sinrFills[sinrEdges.filter((edge) => coverage.sinr[user] >= edge).length]),
    legend: sinrFills.map((fill, band) => swatch(sinrLabel(band), fill)),
    note: "The SINR from the strongest cell, while all that are on transmit.",
  }),
};

// Squares end at whole pixels, so that no seam shows between them.
function drawAreas(context, view, { patches }, step, radius) {
  const half = step === null ? radius + 1 : (step * view.scale) / 2;
  for (const [fill, members] of patches) {
    context.fillStyle = fill;
    for (const user of members) {
      const [x, y] = view.point(users, user);
      const [left, top] = [Math.floor(x - half), Math.floor(y - half)];
      context.fillRect(left, top, Math.ceil(x + half) - left, Math.ceil(y + half) - top);
    }
  }
}

const describeServer = (coverage, user) => (coverage.cell[user] === null ? []
  : [" · best server ", idText(cells.id[coverage.cell[user]]), ` at ${level(coverage.sinr[user], "dB")}`]);
