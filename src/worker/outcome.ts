import { faultOf } from "../core/base/errors.ts";
import type { Outcome } from "./protocol.ts";

export async function outcomeOf<Result>(work: () => Promise<Result>): Promise<Outcome<Result>> {
  try {
    return { result: await work() };
  } catch (error) {
    return { fault: faultOf(error) };
  }
}
