import { html, type SafeHtml } from '@keywick/webui'

const circle = (x: number, y: number, r: number) =>
  `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`

/** Outlines in a 24 by 24 box. */
const PATHS = {
  home: 'M4 11l8-7 8 7v9h-5v-6H9v6H4z',
  plug: 'M9 3v5M15 3v5M6 8h12v4a6 6 0 0 1-12 0zM12 18v3',
  link: 'M10 14a4 4 0 0 0 6 0l3-3a4 4 0 0 0-6-6l-1 1M14 10a4 4 0 0 0-6 0l-3 3a4 4 0 0 0 6 6l1-1',
  clock: `${circle(12, 12, 8.5)}M12 7v5l3 2`,
  list: 'M9 6h11M9 12h11M9 18h11M4.5 6h.5M4.5 12h.5M4.5 18h.5',
  key: `${circle(8, 15, 4)}M11 12l8-8M16 7l3 3`,
  chart: 'M4 4v16h16M9 16v-4M13 16V8M17 16v-6',
  user: `${circle(12, 8, 3.5)}M5 20a7 6 0 0 1 14 0`,
  users: `${circle(9, 8, 3)}M3 19a6 5 0 0 1 12 0M16 5a3 3 0 0 1 0 6M18 14.5a6 5 0 0 1 3 4.5`,
  tag: 'M4 4h7l9 9-7 7-9-9zM8 8h.5',
  grid: 'M4 4h6v6H4zM14 4h6v6h-6zM4 14h6v6H4zM14 14h6v6h-6z',
  sliders: `M4 7h8M18 7h2M4 17h2M12 17h8${circle(15, 7, 2.5)}${circle(9, 17, 2.5)}`,
  layout: 'M4 5h16v14H4zM10 5v14',
  shield: 'M12 3l7 3v6c0 4-3 7-7 9-4-2-7-5-7-9V6z',
  lock: 'M5 11h14v9H5zM8 11V8a4 4 0 0 1 8 0v3',
  check: 'M5 13l4 4 10-10',
  folder: 'M3 6h6l2 2h10v11H3z',
  pencil: 'M4 20l1-4L16 5l3 3L8 19zM14 7l3 3',
  search: `${circle(11, 11, 6)}M16 16l4 4`,
  exit: 'M10 4H5v16h5M15 8l4 4-4 4M19 12H9',
}

export type IconName = keyof typeof PATHS

export const icon = (name: IconName): SafeHtml =>
  html`<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d="${PATHS[name]}"/></svg>`
