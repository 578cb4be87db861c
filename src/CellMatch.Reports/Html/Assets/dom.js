// Building blocks. Text enters the page only as text nodes and attribute values, never as markup.

const byId = (id) => document.getElementById(id);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) => filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** An id, isolated so that right-to-left text in it cannot reorder its surroundings. */
const idText = (id) => html("bdi", { title: id }, id);

function button(content, action, attributes = {}) {
  const node = html("button", { type: "button", ...attributes }, content);
  node.addEventListener("click", action);
  return node;
}

/** A horizontal bar filled to a share from 0 to 1. */
function track(share, colourName) {
  const bar = html("div");
  bar.style.width = `${100 * share}%`;
  bar.style.background = `var(--${colourName})`;
  return html("div", { class: "track" }, bar);
}

const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
const withMinus = (text) => text.replace(/^-/, "−");
const count = (value) => value.toLocaleString("en-US");
const brief = (value) => withMinus(String(Number(value.toPrecision(6))));
const fixed = (value, digits = 2) => (value === null ? "–" : withMinus(value.toFixed(digits).replace(/^-(?=[0.]*$)/, "")));
const level = (value, unit) => (value === null ? "none" : `${fixed(value)} ${unit}`);
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/** An id for a canvas. Long ones often differ only at their ends, so the middle goes. */
const shortened = (id, most) => (id.length > most ? `${id.slice(0, Math.floor((most - 1) / 2))}…${id.slice(-Math.ceil((most - 1) / 2))}` : id);

/** The pixels and the letters that a column of ids gets at the left of a canvas, beside a margin. */
function roomForIds(canvas, longest, margin) {
  const letter = 6.6;
  const left = clamp(margin + letter * longest, 92, Math.max(92, 0.4 * canvas.clientWidth));
  return { left, letters: Math.round((left - margin) / letter) };
}

/** The least and the greatest of a list of any length, which spreading into Math.min cannot take. */
const extent = (values) => values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]);

/** The least of 1, 2 and 5 times a power of ten that is at least this size. */
function roundStep(size) {
  const unit = 10 ** Math.floor(Math.log10(size));
  return unit * ([1, 2, 5].find((factor) => factor * unit >= size) ?? 10);
}

/** Sizes a canvas for the screen's pixel density, clears it, and returns a context that draws in CSS pixels. */
function freshContext(canvas, width = canvas.clientWidth, height = canvas.clientHeight) {
  canvas.width = Math.round(width * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  const context = canvas.getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = "12px system-ui, sans-serif";
  return context;
}

/** Outlines around the origin with a radius of about 1. */
const shapes = {
  circle: Array.from({ length: 14 }, (_, i) => [Math.cos((i * Math.PI) / 7), Math.sin((i * Math.PI) / 7)]),
  square: [[-0.85, -0.85], [0.85, -0.85], [0.85, 0.85], [-0.85, 0.85]],
  diamond: [[0, -1.3], [1.3, 0], [0, 1.3], [-1.3, 0]],
  triangle: [[0, -1.25], [1.15, 0.85], [-1.15, 0.85]],
  wedge: [[0, 1.35], [1.25, -0.9], [-1.25, -0.9]],
  cross: [[-0.8, -0.8], [0.8, 0.8], [0, 0], [0.8, -0.8], [-0.8, 0.8], [0, 0]],
};

/** Draws a marker ({ shape, hollow, and the name of a colour or a fill of its own }) at each point. Tiny ones become dots, which keeps 100,000 of them quick. */
function drawMarkers(context, marker, points, radius) {
  context.fillStyle = context.strokeStyle = marker.fill ?? colour(marker.colour);
  context.lineWidth = Math.min(1.5, radius / 2);
  for (const [x, y] of points) {
    if (radius < 2) {
      context.fillRect(x - radius / 2, y - radius / 2, radius, radius);
      continue;
    }
    context.beginPath();
    for (const [dx, dy] of shapes[marker.shape]) context.lineTo(x + dx * radius, y + dy * radius);
    context.closePath();
    if (marker.hollow) context.stroke();
    else context.fill();
  }
}

/** Calls draw whenever the colours change: with the system's scheme, and for paper, which is always light. */
function onRecolour(draw) {
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", draw);
  for (const event of ["beforeprint", "afterprint"]) addEventListener(event, draw);
}

const markerOf = new WeakMap();
const drawMark = (canvas) => drawMarkers(freshContext(canvas, 14, 14), markerOf.get(canvas), [[7, 7]], 4.5);
onRecolour(({ type }) => {
  document.documentElement.classList.toggle("printing", type === "beforeprint");
  document.querySelectorAll(".mark").forEach(drawMark);
});

/** A marker with its label, as in a legend. */
function keyed(marker, tag = "span") {
  const canvas = html("canvas", { class: "mark", "aria-hidden": "true" });
  markerOf.set(canvas, marker);
  drawMark(canvas);
  return html(tag, { class: "state" }, canvas, marker.label);
}

/** Shows what describe(x, y) returns beside the pointer while it is over the canvas. */
function addTooltip(canvas, describe) {
  const tooltip = byId("tooltip");
  canvas.addEventListener("pointerleave", () => (tooltip.hidden = true));
  canvas.addEventListener("pointermove", ({ offsetX: x, offsetY: y, buttons }) => {
    const content = buttons ? null : describe(x, y);
    tooltip.hidden = !content;
    tooltip.replaceChildren(...(content ?? []));
    tooltip.style.left = `${x > canvas.clientWidth / 2 ? x - tooltip.offsetWidth - 12 : x + 12}px`;
    tooltip.style.top = `${Math.max(0, y - tooltip.offsetHeight - 6)}px`;
  });
}

/** Calls draw now, and again whenever the element's size or the colour scheme changes. */
function keepDrawn(element, draw) {
  draw();
  new ResizeObserver(draw).observe(element);
  onRecolour(draw);
}
