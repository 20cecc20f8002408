import { BadRequestException } from '@nestjs/common';
import type { XmlDocument, XmlElement } from '@rgrove/parse-xml';
import { xml } from '../../on-demand/index.cjs';
import { groupBy } from '../../wire/index.js';

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

function valueOf(element: XmlElement, depthLeft: number): unknown {
  if (depthLeft < 0) throw new BadRequestException('The XML is nested too deeply.');
  const { XmlElement } = xml();
  const attributes = Object.entries(element.attributes).filter(([name]) => !/^(xmlns$|xmlns:|xml:|xsi:)/.test(name));
  const children = element.children.filter((child) => child instanceof XmlElement);
  if (element.attributes['xsi:nil'] === 'true') return null;
  if (children.length === 0 && attributes.length === 0) return element.text;
  if (element.children.some((child) => !(child instanceof XmlElement) && 'text' in child && child.text.trim() !== '')) {
    throw new BadRequestException(`The XML element <${element.name}> mixes text with elements or attributes.`);
  }
  const members = [...attributes, ...children.map((child) => [child.name, valueOf(child, depthLeft - 1)] as const)];
  const byName = groupBy(members, ([name]) => localName(name));
  return Object.fromEntries(
    [...byName].map(([name, all]) => [name, all.length === 1 ? all[0][1] : all.map(([, value]) => value)]),
  );
}

function documentOf(text: string): XmlDocument {
  const { parseXml } = xml();
  try {
    return parseXml(text, { preserveDocumentType: true });
  } catch (error) {
    const cause = error instanceof RangeError ? 'it is nested too deeply' : (error as Error).message.split('\n')[0];
    throw new BadRequestException(`The XML cannot be read: ${cause}.`);
  }
}

/** The root element is the body, its children and attributes are the properties, and a repeated child is an array. */
export function readXml(text: string, maxDepth: number): unknown {
  const document = documentOf(text);
  if (document.children.some((node) => node instanceof xml().XmlDocumentType))
    throw new BadRequestException('XML with a DTD is not accepted.');
  return valueOf(document.root!, maxDepth);
}
