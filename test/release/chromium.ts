import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';

function findChromium(): string {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const path = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!path) throw new Error('These tests need Chromium on the PATH. On Debian: apt install chromium.');
  return path;
}

/**
 * Starts Chromium for a test file, and gives the function that opens a page. A test then fails if its page logs an
 * error or a warning, or asks for anything but itself. Logs that match `expected` are let through.
 */
export function useChromium(): (url: string, width?: number, expected?: RegExp) => Promise<Page> {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-gpu', '--disable-quic'] });
  });
  afterAll(() => browser?.close());

  return async (url, width = 1280, expected) => {
    const page = await browser.newPage({ viewport: { width, height: 900 } });
    const faults: string[] = [];
    page.setDefaultTimeout(120_000);
    page.on('console', (message) => ['error', 'warning'].includes(message.type()) && faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(String(error)));
    page.on('request', (request) => {
      if (request.url() !== url && !/^(data|blob):/.test(request.url())) faults.push(`Requested ${request.url()}`);
    });
    onTestFinished(async () => {
      await page.close();
      expect(faults.filter((fault) => !expected?.test(fault))).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

/** Waits until every chart is drawn, and gives the titles of the cards. */
export async function drawnCards(page: Page): Promise<string[]> {
  await page.waitForFunction(() => document.querySelector('.chart') && !document.querySelector('.chart:empty'));
  return page.locator('.card:not([hidden]) h2').allTextContents();
}

export async function expectNoSidewaysScroll(page: Page): Promise<void> {
  expect(await page.evaluate(() => document.documentElement.scrollWidth - window.innerWidth)).toBeLessThanOrEqual(0);
}

/** A file name that would add an element and run a script if it were taken as HTML. */
export const markupName = '<img src=x onerror=console.error(1)>&amp;<!--.csv';
