import { Injectable, NotFoundException, StreamableFile } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { batched, type Page, type ReceivedFile } from 'nestjs-halyard';
import { In, LessThanOrEqual, type FindOptionsWhere, type Repository } from 'typeorm';
import type { User } from '../auth/user.js';
import { containing, findPage } from '../database/find-page.js';
import { insert, revise } from '../database/revised.js';
import type { NewProduct, ProductPatch, ProductQuery } from './product.dto.js';
import { Product } from './product.entity.js';

const byId = (products: Product[]): Map<number, Product> => new Map(products.map((product) => [product.id, product]));

@Injectable()
export class ProductsService {
  /** One query for all the products that a response embeds. */
  readonly findOne: (request: object, id: number) => Promise<Product | undefined> = batched(async (ids: number[]) =>
    byId(await this.products.findBy({ id: In(ids) })),
  );

  constructor(@InjectRepository(Product) private readonly products: Repository<Product>) {}

  findAll(query: ProductQuery, user: User | undefined): Promise<Page<Product>> {
    const where: FindOptionsWhere<Product> = {};
    // An order form takes its choices from this list, so customers see only what they can order.
    if (user?.role !== 'staff') where.onSale = true;
    if (query.q) where.name = containing(query.q);
    if (query.category) where.category = query.category;
    if (query.maxPriceCents !== undefined) where.priceCents = LessThanOrEqual(query.maxPriceCents);
    return findPage(this.products, query, { where });
  }

  async findOnSale(ids: number[]): Promise<Map<number, Product>> {
    return byId(await this.products.findBy({ id: In(ids), onSale: true }));
  }

  create(body: NewProduct): Promise<Product> {
    return insert(this.products, { ...body, onSale: true });
  }

  update(product: Product, patch: ProductPatch): Promise<Product> {
    return revise(this.products, product, patch);
  }

  setImage(product: Product, file: ReceivedFile | null): Promise<Product> {
    const imageBase64 = file && file.buffer.toString('base64');
    return revise(this.products, product, { imageType: file && file.mimetype, imageBase64 });
  }

  async readImage(id: number): Promise<StreamableFile> {
    const found = await this.products.findOne({ where: { id }, select: { imageType: true, imageBase64: true } });
    if (!found?.imageType || !found.imageBase64) throw new NotFoundException('There is no such image.');
    return new StreamableFile(Buffer.from(found.imageBase64, 'base64'), { type: found.imageType });
  }
}
