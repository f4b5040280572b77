// The rules again, a millisecond at a time, with no queue, no events and no code from src/.

export const SCORES = {
  stf: (task) => task.deadlineS * 1000 - (task.runtimeMs - task.used),
  llf: (task) => task.due - (task.runtimeMs - task.used),
  edf: (task) => task.due,
  lrt: (task) => task.runtimeMs - task.used,
  rm: (task) => task.deadlineS,
};

/** Gives each task's end, and who had each millisecond: a task's index, -1 for the reserve, or null. */
export function stepModel({ tasks: plans, background, quantumMs, reserveMs }, score) {
  const tasks = plans.map((plan, index) => ({
    ...plan,
    index,
    deadlineS: plan.args[0],
    runtimeMs: plan.args[1],
    due: plan.startMs + plan.args[0] * 1000,
    used: 0,
    todo: [...plan.steps],
    spinLeft: 0,
    awakeAt: plan.startMs,
  }));
  const ticks = [];
  let [now, running, turn, news, reserve] = [0, undefined, 0, false, 0];

  const end = (task, outcome) => {
    task.result = { outcome, endMs: now, cpuMs: task.used };
    if (running === task) running = undefined;
    if (outcome !== "refused") news = true;
  };
  const takeSteps = (task) => {
    while (running === task && task.spinLeft === 0) {
      const step = task.todo.shift() ?? { kind: "spin", ms: Infinity };
      if (step.kind === "exit") end(task, "exited");
      else if (step.kind === "spin") task.spinLeft = step.ms;
      else if (step.ms > 0) [task.awakeAt, running] = [now + step.ms, undefined];
    }
  };
  const runnable = () => tasks.filter((task) => !task.result && task.awakeAt <= now);
  const choose = () => {
    const [best] = runnable().sort(
      (a, b) =>
        score(a) - score(b) ||
        Number(b === running) - Number(a === running) ||
        a.due - b.due ||
        a.startMs - b.startMs ||
        a.index - b.index,
    );
    if (best !== running || turn === quantumMs) turn = 0;
    [running, news] = [best, false];
  };

  while (tasks.some((task) => !task.result)) {
    for (const task of tasks.filter((each) => !each.result && each.startMs <= now)) {
      const isValid = task.deadlineS > 0 && task.runtimeMs > 0 && task.runtimeMs <= task.deadlineS * 1000;
      if (!isValid) end(task, "refused");
      else if (now === task.due) end(task, "deadline-missed");
      else if (now === task.awakeAt) news = true;
    }
    if (now % 100 === 0) reserve = background > 0 ? reserveMs : 0;
    if (reserve > 0 && runnable().length > 0) {
      reserve--;
      ticks[now++] = -1;
      continue;
    }
    // A task that sleeps or exits as soon as it is chosen takes no time.
    do {
      if (!running || news || turn === quantumMs) choose();
      if (running) takeSteps(running);
    } while (!running && runnable().length > 0);
    ticks[now++] = running?.index ?? null;
    if (!running) continue;
    running.used++;
    running.spinLeft--;
    turn++;
    if (running.used === running.runtimeMs) end(running, "runtime-exhausted");
    else if (now < running.due) takeSteps(running);
  }
  return { results: tasks.map(({ result }) => result), ticks };
}
