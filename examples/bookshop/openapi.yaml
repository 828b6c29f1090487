openapi: 3.0.3
info:
  title: Bookshop
  version: 1.0.0
servers:
  - url: https://api.bookshop.example/v1
security:
  - apiKey: []
paths:
  /shelves:
    get:
      responses:
        "200":
          description: Every shelf.
          content:
            application/json:
              schema: { type: array, items: { $ref: "#/components/schemas/Shelf" } }
    post:
      requestBody: { $ref: "#/components/requestBodies/Shelf" }
      responses:
        "201": { $ref: "#/components/responses/Shelf" }
  /shelves/{shelfId}:
    parameters:
      - $ref: "#/components/parameters/shelfId"
    get:
      responses:
        "200": { $ref: "#/components/responses/Shelf" }
    put:
      requestBody: { $ref: "#/components/requestBodies/Shelf" }
      responses:
        "200": { $ref: "#/components/responses/Shelf" }
    delete:
      responses:
        "204": { description: Deleted. }
  /shelves/{shelfId}/books:
    parameters:
      - $ref: "#/components/parameters/shelfId"
    post:
      requestBody: { $ref: "#/components/requestBodies/Book" }
      responses:
        "201": { $ref: "#/components/responses/Book" }
  /shelves/{shelfId}/books/{bookId}:
    parameters:
      - $ref: "#/components/parameters/shelfId"
      - { name: bookId, in: path, required: true, schema: { type: integer } }
    get:
      responses:
        "200": { $ref: "#/components/responses/Book" }
    put:
      requestBody: { $ref: "#/components/requestBodies/Book" }
      responses:
        "200": { $ref: "#/components/responses/Book" }
    delete:
      responses:
        "204": { description: Deleted. }
components:
  securitySchemes:
    apiKey: { type: apiKey, in: header, name: X-API-Key }
  parameters:
    shelfId: { name: shelfId, in: path, required: true, schema: { type: integer } }
  requestBodies:
    Shelf:
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Shelf" }
    Book:
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Book" }
  responses:
    Shelf:
      description: The shelf.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Shelf" }
    Book:
      description: The book.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Book" }
  schemas:
    Shelf:
      description: A shelf in the shop.
      type: object
      required: [name]
      properties:
        id: { type: integer, readOnly: true }
        name: { type: string, maxLength: 40 }
        floor: { type: string, enum: [ground, upstairs], default: ground }
    Book:
      description: A book on a shelf.
      type: object
      required: [title]
      properties:
        id: { type: integer, readOnly: true }
        title: { type: string }
        tags: { type: array, items: { type: string } }
        price:
          type: object
          required: [amount]
          properties:
            amount: { type: number, minimum: 0 }
            currencyCode: { type: string, default: EUR }
