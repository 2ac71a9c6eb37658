/** Closes a resource, such as a `HardwareRange`, after one use. */
export function closing<Resource extends { close(): void }, T>(
  resource: Resource,
  use: (resource: Resource) => T,
): T {
  try {
    return use(resource);
  } finally {
    resource.close();
  }
}

/** Releases every item even if releasing one fails, and then throws the first failure. */
export function releaseEach<Item>(items: Iterable<Item>, release: (item: Item) => void): void {
  const failures: unknown[] = [];
  for (const item of items) {
    try {
      release(item);
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}
