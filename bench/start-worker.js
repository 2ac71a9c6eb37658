import { fork } from 'node:child_process';

/** Starts a fresh process for a job of worker.js. Builds that shared one would share its heap too. */
export async function startWorker(job) {
  const child = fork(new URL('worker.js', import.meta.url), {
    serialization: 'advanced',
    execArgv: [...process.execArgv, '--expose-gc'],
  });
  const exited = new Promise((resolve) => child.once('exit', resolve));
  const ask = (message) =>
    new Promise((resolve, reject) => {
      child.once('message', resolve);
      exited.then(() => reject(new Error(`the build in ${job.build} failed`)));
      child.send(message);
    });
  await ask(job);
  return {
    sample: (request = {}) => ask(request),
    stop() {
      if (child.connected) child.disconnect();
      return exited;
    },
  };
}

/** Runs the action with one worker for each build. */
export async function withWorkers(builds, job, action) {
  const workers = [];
  try {
    for (const build of builds) workers.push(await startWorker({ ...job, build }));
    return await action(workers);
  } finally {
    for (const worker of workers) await worker.stop();
  }
}
