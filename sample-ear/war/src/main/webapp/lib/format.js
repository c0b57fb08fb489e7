// Numbers, times and names as text.

const RESULTS = {
  1001: "Challenge", 2001: "Success", 2002: "Limited success", 3001: "Command unsupported", 3002: "Unable to deliver",
  3003: "Realm not served", 3004: "Too busy", 3007: "Application unsupported", 3010: "Unknown peer",
  4001: "Authentication rejected", 4002: "Record not stored", 4012: "Credit limit reached", 5001: "AVP unsupported",
  5002: "Unknown session", 5003: "Authorization rejected", 5004: "Invalid AVP value", 5005: "Missing AVP",
  5006: "Resources exceeded", 5012: "Unable to comply", 5030: "Unknown subscriber",
};

const twoDigits = part => String(Math.floor(part)).padStart(2, "0");

export const isServed = result => result >= 1000 && result < 3000;
export const resultName = result => result < 0 ? "Others" : `${result} ${RESULTS[result] ?? ""}`.trim();
export const number = value => value?.toLocaleString("en", {maximumFractionDigits: value < 10 ? 1 : 0}) ?? "";
export const millis = value => value === undefined ? "–" : `${Number(value.toPrecision(2)).toLocaleString("en")} ms`;
export const words = name => name ? name[0] + name.slice(1).toLowerCase().replaceAll("_", " ") : "";

export function duration(seconds) {
  if (seconds === undefined) return "";
  return `${Math.floor(seconds / 3600)}:${twoDigits(seconds / 60 % 60)}:${twoDigits(seconds % 60)}`;
}

/** In the browser's time zone, with the date unless it is today's. */
export function time(instant) {
  if (!instant) return "";
  const date = new Date(instant);
  const day = `${date.getFullYear()}-${twoDigits(date.getMonth() + 1)}-${twoDigits(date.getDate())} `;
  return (date.toDateString() === new Date().toDateString() ? "" : day) + date.toTimeString().slice(0, 8);
}
