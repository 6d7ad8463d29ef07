// Stepping through the solutions.
const views = JSON.parse(byId("views").textContent);
const pictures = document.querySelectorAll("template");
let current = 0;

function show(number) {
  current = Math.max(0, Math.min(views.length - 1, Math.round(number) || 0));
  const view = views[current];
  if (pictures.length) frame.replaceChildren(pictures[current].content.cloneNode(true));
  byId("number").value = current + 1;
  byId("previous").disabled = current === 0;
  byId("next").disabled = current === views.length - 1;
  byId("caption").textContent = view.caption;
  wires = null;
  fitPicture();
  showSolid(view.solid, view.forms);
  showSteps(view.steps);
  showPieces(view.pieces, view.order);
  showWires(view.wires);
  showMaps();
}

frame.onpointerover = (event) => {
  if (grabbed) return;
  byId("name").textContent = event.target.querySelector(":scope > title")?.textContent ?? "";
  pointAt(event.target);
};
byId("previous").onclick = () => show(current - 1);
byId("next").onclick = () => show(current + 1);
byId("number").onchange = (event) => show(event.target.value - 1);
document.onkeydown = (event) => {
  const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (move && views.length && !["INPUT", "SELECT"].includes(event.target.tagName)) show(current + move);
};
byId("steps").hidden = views.length < 2;
byId("total").textContent = views.length;
if (views.length) show(0);
else fitPicture();
