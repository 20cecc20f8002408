/**
 * SQL for a tracker with 2,000 issues. Person N has the token `token-N`. Person 1 maintains the odd projects and reports
 * to the even ones. Person 2 reports to all but every fourth.
 */
export const trackerSql = (people: number, projects: number): string => `
  CREATE TABLE people (id int PRIMARY KEY, name text, email text, "timeZone" text, active boolean, token text UNIQUE);
  CREATE TABLE projects (id int PRIMARY KEY, name text, summary text, created timestamptz);
  CREATE TABLE members ("personId" int, "projectId" int, role text, PRIMARY KEY ("personId", "projectId"));
  CREATE TABLE issues (
    id int PRIMARY KEY, title text, text text, state text, priority int, created timestamptz,
    "blockerId" int, "assigneeId" int REFERENCES people, "projectId" int REFERENCES projects
  );
  CREATE TABLE locks ("issueId" int PRIMARY KEY);

  INSERT INTO people
    SELECT n, 'Person ' || n, 'person' || n || '@example.com', 'Europe/London', n % 25 <> 9, 'token-' || n
    FROM generate_series(1, ${people}) n;
  INSERT INTO projects
    SELECT n, 'Project ' || n, 'Charts and tide tables for the harbour', '2030-01-01Z' FROM generate_series(1, ${projects}) n;
  INSERT INTO members SELECT 1, id, CASE id % 2 WHEN 1 THEN 'maintainer' ELSE 'reporter' END FROM projects;
  INSERT INTO members SELECT 2, id, 'reporter' FROM projects WHERE id % 4 <> 0;
  INSERT INTO issues
    SELECT n, 'The chart of area ' || n || ' does not load', 'Open the chart, zoom in twice, and the tiles stay grey.',
      CASE n % 3 WHEN 0 THEN 'closed' ELSE 'open' END, n % 4, timestamptz '2030-01-01Z' + n * interval '1 hour',
      CASE n % 7 WHEN 0 THEN n - 1 END, (n - 1) % ${people} + 1, (n - 1) % ${projects} + 1
    FROM generate_series(1, 2000) n;
  INSERT INTO locks SELECT id FROM issues WHERE id % 5 = 0;
  ANALYZE;
`;
