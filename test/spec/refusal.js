import { UserError } from "../../src/host/errors.ts";

/** What the user is told when `action` refuses its input: the cause, then the fix. */
export async function refusalOf(action) {
  try {
    await action();
  } catch (error) {
    if (error instanceof UserError) return `${error.message}\n${error.fix}`;
    throw error;
  }
  throw new Error("the input was accepted");
}

/** Never a crash: a result, or undefined for a refusal that names its place. */
export async function resultOrRefusal(action, place) {
  try {
    return await action();
  } catch (error) {
    if (error instanceof UserError && place.test(error.message) && error.fix) return undefined;
    throw error;
  }
}
