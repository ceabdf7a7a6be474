// The frameworks that an app is mounted in.
export { default as express } from 'express'
export { default as fastify } from 'fastify'
