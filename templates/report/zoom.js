// The report is whole without this. It adds zoom, keeps a section's charts in step, and finds the marked line.
for (const charts of document.querySelectorAll(".charts")) {
  const panes = [...charts.querySelectorAll(".pane")];
  let zoom = 1;
  for (const button of charts.querySelectorAll("[data-zoom]")) {
    button.addEventListener("click", () => {
      const [first] = panes;
      const marker = first.querySelector(".divergence");
      const middle = (first.scrollLeft + first.clientWidth / 2) / first.scrollWidth;
      const focus = marker && zoom === 1 ? Number.parseFloat(marker.getAttribute("x1")) / 100 : middle;
      zoom = Math.min(32, Math.max(1, zoom * Number(button.dataset.zoom)));
      charts.style.setProperty("--zoom", zoom);
      charts.classList.toggle("zoomed", zoom >= 4);
      for (const pane of panes) pane.scrollLeft = focus * pane.scrollWidth - pane.clientWidth / 2;
    });
  }
  for (const pane of panes) {
    pane.addEventListener("scroll", () => {
      for (const other of panes) {
        other.scrollLeft = pane.scrollLeft;
        if (other.scrollHeight === pane.scrollHeight) other.scrollTop = pane.scrollTop;
      }
    });
  }
}

for (const mark of document.querySelectorAll("mark")) {
  const reveal = () => mark.parentElement.scrollTo(0, mark.offsetTop - 100);
  mark.closest("details").addEventListener("toggle", reveal);
  reveal();
}

// A link to a section opens it.
document.getElementById(location.hash.slice(1))?.closest("details")?.setAttribute("open", "");
