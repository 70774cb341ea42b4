import { address, decoded } from "./data.js";
import { element, note, section, table } from "./dom.js";
import { rounded } from "./format.js";

/** @import { Download } from "./types.js" */

/** @type {Record<string, string>} */
const CONTENTS = {
  "controller.fmu": "The controller, as an FMI 2.0 FMU",
  "modelica.zip":
    "The controller, as a Modelica package. Any example with your plant is in the run's folder modelica",
  "system.ssp": "The controller and the plant's FMU, wired together",
  "scenario.yaml": "The scenario, which repeats this run",
  "trials.csv": "The grade of every trial",
  "requests.csv": "The grade of every request",
  "responses.csv": "The figures of every set point in every trial",
  "validation.csv": "The twin beside a run of the plant that it has not seen",
  "scan.csv": "The twin's regimes, and where it is trusted",
  "controlled.csv": "Every row of the trial with control",
  "uncontrolled.csv": "Every row of the trial without control",
};

/** @param {string} name @param {string} gzip */
async function save(name, gzip) {
  const stream = new Blob([decoded(gzip)]).stream().pipeThrough(new DecompressionStream("gzip"));
  const href = URL.createObjectURL(await new Response(stream).blob());
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {string} name @param {string | undefined} id the folder's, if a server has it */
export function fileLink(name, id) {
  const href = id === undefined ? name : address("api/file", { id, name });
  // A browser ignores `download` for a local file, and shows an error page if that is missing.
  return element("a", { href, download: name, target: id === undefined ? "_blank" : "" }, name);
}

/** @param {Download[]} files @param {string | undefined} id */
export function downloadsSection(files, id) {
  const rows = files.map(({ name, bytes, gzip }) => {
    const link = fileLink(name, id);
    if (gzip !== undefined) {
      link.onclick = (event) => {
        event.preventDefault();
        void save(name, gzip);
      };
    }
    const beside = id === undefined && gzip === undefined;
    const where = beside ? ". It is not inside this page, and must lie beside it" : "";
    const size = bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${rounded(bytes / 1e6)} MB`;
    return [link, `${CONTENTS[name] ?? ""}${where}`, size];
  });
  const list = table(["File", "Content", "Size"], rows);
  list.classList.add("prose");
  const carriesPlant = files.some((file) => file.name === "system.ssp" && file.gzip !== undefined);
  return section(
    "Downloads",
    list,
    carriesPlant &&
      note("These files are inside this page: whoever gets it also gets the plant's FMU."),
  );
}
