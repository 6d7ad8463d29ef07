// The choice between a picture's maps. It lasts from one solution to the next.
function showMaps() {
  const names = new Set([...frame.querySelectorAll("[data-map]")].map((layer) => layer.dataset.map));
  const choice = byId("map"), earlier = choice.value;
  byId("maps").hidden = !names.size;
  choice.replaceChildren(...(names.size ? [...names, "none"] : []).map((name) => new Option(name)));
  if (names.has(earlier) || earlier === "none") choice.value = earlier;
  showChosenMap();
}

function showChosenMap() {
  const chosen = frame.dataset.shown = byId("map").value;
  for (const layer of frame.querySelectorAll("[data-map]")) {
    layer.setAttribute("display", layer.dataset.map === chosen ? "inline" : "none");
  }
}

byId("map").onchange = showChosenMap;

