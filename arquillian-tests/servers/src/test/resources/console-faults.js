// Lists what is off the screen, cut off, or has a contrast under 4.5:1 (WCAG 2.2 section 1.4.3).
const canvas = new OffscreenCanvas(1, 1).getContext("2d", {willReadFrequently: true});

function luminance(...layers) {
  for (const colour of layers) {
    canvas.fillStyle = colour;
    canvas.fillRect(0, 0, 1, 1);
  }
  const [red, green, blue] = [...canvas.getImageData(0, 0, 1, 1).data].map(value => value / 255)
    .map(value => value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

const backgrounds = element => element ? [...backgrounds(element.parentElement), getComputedStyle(element).backgroundColor] : [];
const faults = [];
for (const element of document.querySelectorAll("body *")) {
  const text = [...element.childNodes].find(node => node.nodeType === Node.TEXT_NODE && node.data.trim())?.data;
  if (!text || !element.checkVisibility()) continue;
  const shades = [luminance(getComputedStyle(element).color), luminance("white", ...backgrounds(element))];
  if ((Math.max(...shades) + 0.05) / (Math.min(...shades) + 0.05) < 4.5) faults.push(`faint: ${text}`);
  if (element.getBoundingClientRect().right > innerWidth) faults.push(`off the screen: ${text}`);
  if (element.scrollWidth > element.clientWidth + 1) faults.push(`cut off: ${text}`);
}
return faults;
