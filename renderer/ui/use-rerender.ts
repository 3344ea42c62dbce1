import { useReducer } from "react";

/** For state that lives outside React. The function is the same in every render. */
export function useRerender(): () => void {
  return useReducer((count: number) => count + 1, 0)[1];
}
