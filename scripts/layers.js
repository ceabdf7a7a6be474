/** From the leaves down. A package imports only from the layers before its own. */
export const LAYERS = [
  [
    'webui',
    'progress',
    'processctl',
    'userconfig',
    'workspace',
    'oidckit',
    'protocols',
    'db',
    'upstream',
  ],
  ['configs', 'tags', 'provider'],
  ['tool', 'job', 'connectors', 'accounts', 'provider-fido2', 'provider-piv', 'provider-tpm'],
  ['mcp', 'console', 'cryptkey', 'keyfork', 'desktop', 'connector-mcp', 'connector-sql'],
  ['app', 'build'],
]
