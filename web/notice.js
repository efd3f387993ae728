// The line in which a teacher's page says how things went.
import { announce, byId, make } from "./dom.js";
import { messageOf } from "./words.js";

/**
 * @param {"pass" | "fail" | "unknown"} tone
 * @param {string} words Empty for none.
 */
export function notify(tone, words) {
  byId("notice").replaceChildren(words ? make("p", { className: `announcement ${tone}` }, words) : "");
  if (!words) return;
  byId("notice").scrollIntoView({ block: "nearest" });
  announce(words);
}

/**
 * Nothing, after saying why, if it was refused.
 * @param {Promise<any>} asking
 */
export async function answerOf(asking) {
  const answer = await asking.catch((error) => ({ problem: messageOf(error) }));
  notify("fail", answer.problem ?? "");
  return answer.problem ? undefined : answer;
}
