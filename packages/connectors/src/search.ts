export { rankOperations, type SearchScope } from './search/rank.js'
export { summarise } from './search/summary.js'
