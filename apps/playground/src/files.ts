/** The user's files, by what they are for. */
export interface Files {
  matches: File;
  companions: File[];
  /** Of image 1, then of image 2. */
  photos: File[];
}

const companionName = /(\.(ya?ml|xml|json|rpb)|rpc\.txt|cameras\.(txt|bin))$/i;

/** New matches put away the old photographs. Photographs that come together are taken in the order of their names. */
export function withAdded(files: Files, added: File[]): Files {
  const photos = added.filter(({ type }) => type.startsWith('image/')).sort((a, b) => a.name.localeCompare(b.name));
  const companions = added.filter(({ name }) => companionName.test(name));
  const matches = added.find((file) => !photos.includes(file) && !companions.includes(file));
  return {
    matches: matches ?? files.matches,
    companions: [...files.companions, ...companions],
    photos: [...(matches ? [] : files.photos), ...photos].slice(-2),
  };
}

export function dataUrlOf(file: File): Promise<string | undefined> {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.onloadend = () => resolve(typeof reader.result === 'string' ? reader.result : undefined);
    reader.readAsDataURL(file);
  });
}

export function download(name: string, json: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([json], { type: 'application/json' }));
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}
