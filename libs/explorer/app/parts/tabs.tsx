import { useId, useState, type KeyboardEvent, type ReactNode } from 'react';

interface TabsProps {
  label: string;
  /** Only the chosen tab is drawn. */
  tabs: Record<string, () => ReactNode>;
  aside?: ReactNode;
}

export function Tabs({ label, tabs, aside }: TabsProps): ReactNode {
  const id = useId();
  const names = Object.keys(tabs);
  const [wanted, setWanted] = useState(names[0]);
  const chosen = Math.max(0, names.indexOf(wanted));

  function move(event: KeyboardEvent): void {
    const target = { ArrowLeft: chosen - 1, ArrowRight: chosen + 1, Home: 0, End: -1 }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    const index = (target + names.length) % names.length;
    setWanted(names[index]);
    document.getElementById(`${id}${index}`)?.focus();
  }

  return (
    <>
      <div className="tab-bar">
        <div role="tablist" aria-label={label} onKeyDown={move}>
          {names.map((name, index) => (
            <button
              key={name}
              id={`${id}${index}`}
              role="tab"
              aria-selected={index === chosen}
              aria-controls={id}
              tabIndex={index === chosen ? 0 : -1}
              onClick={() => setWanted(name)}
            >
              {name}
            </button>
          ))}
        </div>
        {aside}
      </div>
      <div id={id} role="tabpanel" aria-labelledby={`${id}${chosen}`} className="stack">
        {tabs[names[chosen]]()}
      </div>
    </>
  );
}
