// What the grader made of the matrix. A result is a kernel and its `requirements`, as `stf grade --json` has them.

const failedIn = ({ requirements }) => requirements.filter(({ result }) => result === "fail");
const lostIn = ({ requirements }) => requirements.filter(({ result }) => result !== "pass");

function describe(mark) {
  return `${mark.name} (${mark.result}: ${mark.seen ?? mark.note})`;
}

/** A line for each right kernel that lost a requirement, and for each wrong one that failed none. */
export function misjudged(results) {
  return results.flatMap((each) => {
    const { name, fault } = each.kernel;
    const lost = lostIn(each).map(describe).join("; ");
    if (!fault) return lost ? [`${name} lost ${lost}`] : [];
    if (failedIn(each).length > 0) return [];
    return [lost ? `${name} failed nothing, and lost ${lost}` : `${name} passed`];
  });
}

export function summary(results, seconds) {
  const right = results.filter(({ kernel }) => !kernel.fault);
  const wrong = results.filter(({ kernel }) => kernel.fault);
  const count = (some, fits) => some.filter(fits).length;
  const passed = count(wrong, (each) => lostIn(each).length === 0);
  const unfailed = count(wrong, (each) => failedIn(each).length === 0) - passed;
  return [
    ...misjudged(results),
    `${right.length} right kernels: ${misjudged(right).length} lost a requirement.`,
    `${wrong.length} wrong kernels: ${passed} passed, ${unfailed} more failed no requirement, and ` +
      `${count(wrong, (each) => failedIn(each).length === 1)} failed exactly one.`,
    `Grading took ${seconds.toFixed(0)} s.`,
  ].join("\n");
}
