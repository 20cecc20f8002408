import { createClient, ProblemError, type Resource } from 'nestjs-halyard/client';

type Client = ReturnType<typeof createClient>;

export async function closeAll(url: string, token: string): Promise<void> {
  // #region first
  const client = createClient(url, { headers: { authorization: `Bearer ${token}` } });
  const root = await client.root();
  const issues = await root.follow('issues');

  for await (const issue of issues.items()) {
    if (!issue.can('close')) continue;
    const closed = await issue.submit('close', { resolution: 'fixed' });
    console.log(closed?.data);
  }
  // #endregion
}

export async function handleRefusal(issues: Resource): Promise<void> {
  // #region refusal
  try {
    await issues.submit('create', { title: 'x' });
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    console.log(error.status, error.errors);
  }
  // #endregion
}

export async function askWhy(client: Client): Promise<void> {
  // #region why
  const issue = await client.get('/issues/2');
  if (!issue.can('close')) console.log(issue.whyNot('close'));
  // #endregion
}

export async function filter(root: Resource): Promise<void> {
  // #region filter
  const open = await root.follow('issues', { state: 'open', size: 1 });
  console.log(open.response?.url);
  for await (const issue of open.items()) console.log(issue.data.title);
  // #endregion
}

export async function embed(root: Resource): Promise<void> {
  // #region embed
  const issues = await root.follow('issues', {}, { embed: ['assignee'] });
  for await (const issue of issues.items()) {
    const [assignee] = issue.embedded('assignee');
    console.log(`${issue.data.title}: ${assignee?.data.name}`);
  }
  // #endregion
}

export async function writeFromStaleCopy(client: Client): Promise<void> {
  // #region stale
  const issue = await client.get('/issues/1');
  await issue.submit('take');

  // The copy in `issue` is now out of date.
  await issue.submit('close', { resolution: 'fixed' }).catch((error: ProblemError) => console.log(error.status));
  // #endregion
}

export async function retry(issues: Resource): Promise<void> {
  // #region retry
  const idempotencyKey = crypto.randomUUID();
  const create = () => issues.submit('create', { title: 'The bilge is wet' }, { idempotencyKey });
  await create().catch(create);
  // #endregion
}

export async function sendTwice(client: Client, issues: Resource): Promise<void> {
  // #region twice
  const request = issues.request('create', { title: 'The bilge is wet' });
  const response = await client.send(request).catch(() => client.send(request));
  await client.read(response);
  // #endregion
}

export async function keepAsJson(client: Client, issue: Resource): Promise<void> {
  // #region json
  // On the server:
  const props = { issue: issue.toJSON() };

  // In the browser, with If-Match as before:
  await client.from(props.issue).submit('close', { resolution: 'fixed' });
  // #endregion
}

export async function validate(issues: Resource, draft: object): Promise<void> {
  // #region validate
  const errors = await issues.validate('create', draft, { onUnchecked: (reason) => console.warn(reason) });
  for (const { pointer, detail } of errors) console.log(`${pointer}: ${detail}`);
  // #endregion
}
