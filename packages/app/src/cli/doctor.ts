import { printable } from '@keywick/support'
import type { Command } from 'commander'
import type { Finding } from '../doctor/finding.js'
import type { CommandContext } from './context.js'
import { JSON_OPTION, print, toJson } from './output.js'

export function addDoctorCommand(program: Command, context: CommandContext): void {
  program
    .command('doctor')
    .description('check this install and say what to mend; exits 1 if something does not work')
    .option(...JSON_OPTION)
    .action(async ({ json = false }) => {
      const { examine } = await import('../doctor/examine.js')
      const findings: Finding[] = []
      for await (const finding of examine(context)) {
        const { status, check, message } = finding
        findings.push(finding)
        if (!json) print(printable(`${status.padEnd(4)}  ${check.padEnd(8)}  ${message}`))
      }
      if (json) print(toJson(findings, 2))
      if (findings.some(({ status }) => status === 'fail')) context.exitCode = 1
    })
}
