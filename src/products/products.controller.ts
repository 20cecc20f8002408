import {
  Body,
  Controller,
  Delete,
  Get,
  Header,
  Param,
  Patch,
  Post,
  Put,
  Query,
  Req,
  StreamableFile,
  UploadedFile,
} from '@nestjs/common';
import { Action, Current, Hal, Returns, Unlinked, type Page, type ReceivedFile } from 'nestjs-halyard';
import { Only, Public } from '../auth/roles.guard.js';
import { Caller, type User } from '../auth/user.js';
import { IdPipe } from '../common/id.pipe.js';
import { IMAGE_TYPES, imagePipe } from './image.pipe.js';
import { NewPrice, NewProduct, ProductPatch, ProductQuery } from './product.dto.js';
import { Product } from './product.entity.js';
import { ProductsService } from './products.service.js';

@Hal(Product, {
  links: ({ resource: { id, imageType }, href }) => ({
    image: imageType ? href(ProductsController, 'readImage', { id }) : undefined,
  }),
})
@Only('staff')
@Controller('products')
export class ProductsController {
  constructor(private readonly products: ProductsService) {}

  @Get()
  @Public()
  findAll(@Query() query: ProductQuery, @Caller() user?: User): Promise<Page<Product>> {
    return this.products.findAll(query, user);
  }

  @Post()
  @Action({ title: 'Add a product' })
  create(@Body() body: NewProduct): Promise<Product> {
    return this.products.create(body);
  }

  @Get(':id')
  @Public()
  findOne(@Param('id', IdPipe) id: number, @Req() request: object): Promise<Product | undefined> {
    return this.products.findOne(request, id);
  }

  @Patch(':id')
  @Action({ title: 'Edit' })
  update(@Current() product: Product, @Body() patch: ProductPatch): Promise<Product> {
    return this.products.update(product, patch);
  }

  @Put(':id/price')
  @Action({ title: 'Set the price', deprecated: { since: '2026-01-01', href: '/changes' } })
  setPrice(@Current() product: Product, @Body() body: NewPrice): Promise<Product> {
    return this.products.update(product, body);
  }

  /** Linked by `links` above. A `when` would hide the link too, but answer 409 where a missing image is a 404. */
  @Get(':id/image')
  @Public()
  @Unlinked()
  @Returns('raw')
  @Header('X-Content-Type-Options', 'nosniff')
  readImage(@Param('id', IdPipe) id: number): Promise<StreamableFile> {
    return this.products.readImage(id);
  }

  @Put(':id/image')
  @Action({
    title: 'Upload an image',
    description: 'Replaces the present image, if there is one.',
    files: { image: { accept: IMAGE_TYPES, maxBytes: 2 ** 20 } },
  })
  uploadImage(@Current() product: Product, @UploadedFile(imagePipe) file: ReceivedFile): Promise<Product> {
    return this.products.setImage(product, file);
  }

  @Delete(':id/image')
  @Action<Product>({ title: 'Remove the image', when: ({ resource }) => Boolean(resource.imageType) })
  async removeImage(@Current() product: Product): Promise<void> {
    await this.products.setImage(product, null);
  }
}
