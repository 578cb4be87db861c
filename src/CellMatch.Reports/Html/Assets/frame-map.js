// The slots of a frame one at a time: the controls that step through them, and the map of the one that is shown.

const frameMarkers = {
  now: { label: "Served in this pattern", shape: "circle", colour: "served" },
  waiting: { label: "Waiting", shape: "circle", hollow: true, colour: "served" },
  bottleneckNow: { label: "Bottleneck, served", shape: "wedge", colour: "crowded" },
  bottleneckWaiting: { label: "Bottleneck, waiting", shape: "wedge", hollow: true, colour: "crowded" },
};

function showStepper() {
  byId("stepper").hidden = slots.length === 0;
  if (slots.length === 0) return;

  const millisecondsEachSlot = 700;
  const slider = filled(byId("slider"), { max: slots.length }, []);
  const step = (by) => shown.set((shown.slot + by + slots.length) % slots.length);
  let timer = null;
  const play = button("Play", () => {
    clearInterval(timer);
    timer = timer === null ? setInterval(() => step(1), millisecondsEachSlot) : null;
    play.setAttribute("aria-pressed", timer !== null);
  }, { "aria-pressed": false });
  slider.before(button("Previous", () => step(-1), { id: "previous" }), button("Next", () => step(1), { id: "next" }), play);
  slider.addEventListener("input", () => shown.set(slider.valueAsNumber - 1));
  shown.onChange((at) => {
    const { length, user } = slots[at];
    const lasts = isWhole ? `for ${plural(length, "slot")}` : `${percent(length)} of the time`;
    slider.value = at + 1;
    byId("slot-text").textContent = `Pattern ${count(at + 1)} of ${count(slots.length)} · ${lasts} · ${plural(user.length, "link")}`;
  });
}

/** The layers and links of a slot. What matters most lies on top. */
function sceneOf(slot) {
  const now = new Set(slot.user);
  const ofState = (state) => userLayer(states[state], usersIn[state]);
  const those = (marker, state, isServed) => userLayer(frameMarkers[marker], usersIn[state].filter((user) => now.has(user) === isServed));
  const layers = placedLayers([
    ...["outage", "noweight", "nodemand", "unreachable", "notallowed", "blocked"].map(ofState),
    those("waiting", "served", false),
    those("bottleneckWaiting", "bottleneck", false),
    ...cellLayers(new Set(slot.cell)),
    those("now", "served", true),
    those("bottleneckNow", "bottleneck", true),
    ofState("protected"),
  ]);
  return { layers, links: slot.user.map((user, place) => [user, slot.cell[place]]) };
}

function drawCellsOfUser(context, view, user) {
  drawLines(context, view, cellsOf(user).map((cell) => [user, cell]), "ink", 1.5, [2, 3]);
}

function showFrameMap() {
  const first = sceneOf(slots[0] ?? { user: [], cell: [] });

  // The legend holds for every slot, so that it does not jump.
  const markers = [
    ...(usersIn.served.length > 0 ? [frameMarkers.now, frameMarkers.waiting] : []),
    ...(usersIn.bottleneck.length > 0 ? [frameMarkers.bottleneckNow, frameMarkers.bottleneckWaiting] : []),
    ...Object.values(states).filter((marker) => first.layers.some((layer) => layer.marker === marker)),
    ...Object.values(cellKinds).filter((marker) => marker !== cellKinds.alwaysOn || cells.alwaysOn.includes(true)),
  ];
  const note = "Solid lines are the links of this pattern; dotted ones lead to every cell that serves the chosen user.";
  const scene = { ...first, markers, note, coverage: data.coverage, drawAround: drawCellsOfUser };
  const change = showMap(scene);
  shown.onChange((at) => change(() => Object.assign(scene, sceneOf(slots[at]))));
}
