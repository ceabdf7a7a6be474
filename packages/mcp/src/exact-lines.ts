import { Transform } from 'node:stream'
import { markInexact } from '@keywick/support'
import { MAX_BODY_BYTES } from './message.js'

/** Passes lines of JSON on in a form whose long numbers the SDK's parser cannot round. */
export function exactLines(): Transform {
  let pending: Buffer[] = []
  let size = 0
  return new Transform({
    transform(chunk: Buffer, _encoding, done) {
      const end = chunk.lastIndexOf('\n') + 1
      size += chunk.length
      if (end === 0 && size <= MAX_BODY_BYTES) {
        pending.push(chunk)
        return done()
      }
      // An overlong line goes on too, for the SDK to refuse.
      const cut = end || chunk.length
      const lines = Buffer.concat([...pending, chunk.subarray(0, cut)]).toString()
      pending = [chunk.subarray(cut)]
      size = chunk.length - cut
      done(null, lines.split('\n').map(markInexact).join('\n'))
    },
  })
}
