/**
 * The shapes of what Python sends: see `views.py`, `player.py` and `pages/live.py`.
 *
 * @typedef {{lamps: string[], texts: Record<string, string>, knobs: Record<string, number>,
 *   traces: Record<string, string>, switches: Record<string, string>}} Panel
 * @typedef {{numbers: number[], head: number | null, next: number | null, caption: string}} Storage
 * @typedef {{text: string, holes: number[][], title?: string, fields?: [string, number, number, string][]}} Card
 * @typedef {{codes: number[], marks: string, channels: number[], position: number}} Tape
 * @typedef {{read: number, total: number, caption: string, card?: Card | null, tape?: Tape}} Reader
 * @typedef {{activity: string, status: string, instructions: number, length: number, clock: string, digest: string,
 *   answered: boolean, notes: string[], panel: Panel, storage: Storage, reader: Reader}} Frame
 * @typedef {{device: string, title: string, lines: [string, boolean][][], count: number, card: Card | null,
 *   text: string}} Output
 * @typedef {{machine: string, verdict: string | null, modern: string, weak: boolean, quantity: string}} Cell
 * @typedef {{title: string, problem: number, variable: string, rows: [string, string, (Cell | null)[]][],
 *   summary: [string, Cell][]}} Table
 * @typedef {{columns: string[], tables: Table[], remarks: string[]}} Results
 * @typedef {{lines: string[], roles: Record<string, string> | null, question: string,
 *   files: {label: string, name: string, base64: string}[]}} Job
 * @typedef {{paragraphs: string[], remarks: string[], places: {line: number, columns: number[]}[],
 *   steps: {number: number, text: string, sources: string, instruction: number}[]}} Why
 * @typedef {{frame?: Frame, words?: string, output?: Output, results?: Results, job?: Job, why?: Why,
 *   card?: Card | null, link?: string, refusal?: {request: string, text: string}, failure?: string, progress?: number,
 *   heap?: number}} Answer
 * @typedef {{player: [string, number, number], pack: string, scripts: string[], worker: string, first: Answer,
 *   tour: [string, string][]}} Setup
 * @typedef {(request: string, ...values: unknown[]) => void} Send
 */
export {};
