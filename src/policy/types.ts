// What a policy file imports, as "stf/policy". docs/language.md explains it. All times are whole milliseconds.

/** One argument of the call that joins. */
interface DeclaredParameter {
  readonly type: "int" | "long" | "char";
  /** Makes it a time. The call takes it in this unit, and the policy reads it in milliseconds. */
  readonly unit?: "s" | "ms";
  /** Its name in dmesg. By default, its key. */
  readonly label?: string;
  /** Its name in `struct d_params`. By default, its key in snake case. */
  readonly field?: string;
}

/** The type of `parameters`: one to four, in the call's order. */
export type ParameterList = Readonly<Record<string, DeclaredParameter>>;

/** The type of `calls`: the names of the call that joins and of the one that reads the arguments back. */
export interface CallNames {
  readonly set?: string;
  readonly get?: string;
}

/** The type of `order`. */
export interface Order<P extends ParameterList = ParameterList> {
  /** Which score runs. By default, the least. */
  readonly first?: "least" | "greatest";
  /** Whether tasks with equal scores take turns of one quantum. */
  readonly turns?: boolean;
  /** Tasks with the same value of this parameter are a group, and all groups get equal shares. */
  readonly shareBy?: keyof P;
}

type Standard = {
  /** D, as declared. */
  readonly deadline: { type: "int"; unit: "s" };
  /** T, as declared. */
  readonly runtime: { type: "int"; unit: "ms" };
};

/** What `valid` sees: the call's arguments. A char is a string of one character. */
type NamedArgs<P extends ParameterList = Standard> = {
  readonly [Name in keyof P]: P[Name]["type"] extends "char" ? string : number;
};

interface Clocks {
  /** The CPU time used since the call. */
  readonly used: number;
  /** The time since the call. */
  readonly elapsed: number;
  /** When the task made the call, on a clock that all tasks share. */
  readonly calledAt: number;
}

interface WithRuntime {
  /** R: `runtime` less `used`, and never below 0. */
  readonly remaining: number;
}

interface WithDeadline {
  /** `calledAt` plus the last deadline. */
  readonly absoluteDeadline: number;
}

type Having<P, Name, Fields> = [Extract<keyof P, Name>] extends [never] ? unknown : Fields;

/** A task in the policy. Write `Task<typeof parameters>` if the file declares its own. */
export type Task<P extends ParameterList = Standard> = NamedArgs<P> &
  Clocks &
  Having<P, "runtime", WithRuntime> &
  Having<P, `${string}${"d" | "D"}eadline${string}`, WithDeadline>;

/** Another name for Task. */
export type TimedTask = Task;

/** "alive", "left" to become an ordinary task, or the name of a kill. */
type Fate = "alive" | "left" | "runtime-exhausted" | "deadline-missed" | (string & {});

export type { DeclaredParameter as Parameter, Fate as Verdict, NamedArgs as Args };
