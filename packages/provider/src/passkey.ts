import { spawn } from 'node:child_process'
import type { ProviderContext } from './context.js'
import { hexParam, newSalt, textParam } from './params.js'
import { type CeremonyRequest, runCeremony } from './passkey/ceremony.js'
import type { Provider } from './provider.js'

function systemOpener(): [command: string, ...args: string[]] | undefined {
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY } = process.env
  if (BROWSER) return [BROWSER]
  if (process.platform === 'darwin') return ['open']
  if (process.platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler']
  // Without a display, xdg-open would start a text browser, which would use the page up.
  return DISPLAY || WAYLAND_DISPLAY ? ['xdg-open'] : undefined
}

function openInBrowser(url: string): void {
  const [command, ...args] = systemOpener() ?? []
  if (!command) return
  // The address is shown as well, so a failure here costs only a click.
  spawn(command, [...args, url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref()
}

/** A passkey with the WebAuthn PRF extension. `open` replaces starting the system's browser. */
export function passkeyProvider({
  open = openInBrowser,
}: {
  open?(url: string): unknown
} = {}): Provider {
  const run = (request: CeremonyRequest, context: ProviderContext) =>
    runCeremony(request, {
      signal: context.signal,
      announce(url) {
        context.link('Open in a browser on this machine:', url)
        context.waiting('waiting for the browser')
        return open(url)
      },
    })
  return {
    type: 'passkey',
    description: 'A passkey, through your browser',
    hardware: true,
    timeoutMs: 120_000,
    checkParams(params) {
      hexParam(params, 'credential_id')
      hexParam(params, 'prf_salt')
    },
    async enroll(context) {
      const salt = newSalt()
      const exclude = context.target?.siblings.flatMap((params) => params.credential_id ?? [])
      const { credentialId, secret } = await run({ id: context.id, salt, exclude }, context)
      return { secret, params: { credential_id: credentialId, prf_salt: salt } }
    },
    async derive(params, context) {
      const credentialId = textParam(params, 'credential_id').toLowerCase()
      const salt = textParam(params, 'prf_salt')
      return (await run({ id: context.id, salt, credentialId }, context)).secret
    },
    async inspect() {
      const [command] = systemOpener() ?? []
      const finding = command
        ? `Opens a browser with ${command}.`
        : 'No display: open the address that it prints in a browser yourself.'
      return { available: true, findings: [finding] }
    },
  }
}
