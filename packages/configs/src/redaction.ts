export { credentialPatterns, ownSecretPatterns } from './own-secrets.js'
export { Redactor } from './redactor.js'
export { plainPattern, secretPatterns } from './secret-patterns.js'
